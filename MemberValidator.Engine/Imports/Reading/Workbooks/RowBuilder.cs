using System.Globalization;

namespace MemberValidator.Imports.Reading;

/// <summary>Collects the cells of one row after another, within the limits, for every format that is not delimited text.</summary>
internal sealed class RowBuilder(ReadingContext context)
{
    private const string MailScheme = "mailto:";

    private readonly List<string> _cells = [];
    private long _length;

    /// <summary>The row being built.</summary>
    public int Number { get; set; }

    public bool IsEmpty => _cells.Count == 0;

    public static string TextOf(bool flag) => flag ? "TRUE" : "FALSE";

    public static string TextOf(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static bool IsMailLink(string? link) => link?.StartsWith(MailScheme, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A cell that shows a name or "Write", and holds its address only as a link, becomes "Name &lt;address&gt;".</summary>
    public void Set(long column, string text, string? link = null)
    {
        if (IsMailLink(link) && !text.Contains('@'))
            text = $"{text.Trim()} <{Uri.UnescapeDataString(link![MailScheme.Length..].Split('?')[0])}>";
        if (text.Length > context.Limits.MaxCellLength)
            throw context.CellTooLong(Number);
        if ((text = SafeCsv.Restore(DelimitedRows.Trim(text))).Length == 0)
            return;
        if (column >= context.Limits.MaxColumns)
            throw context.TooManyColumns(Number);
        if ((_length += text.Length) > context.Limits.MaxRowBytes)
            throw context.RowTooLong("row_too_long", Number);

        while (_cells.Count <= column)
            _cells.Add("");
        _cells[(int)column] = text;
    }

    /// <summary>Ends the row. It has no cells if it is blank.</summary>
    public SheetRow Take()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var row = new SheetRow(Number, [.. _cells]);
        _cells.Clear();
        _length = 0;
        return row;
    }
}
