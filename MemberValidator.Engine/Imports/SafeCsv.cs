using System.Buffers;

namespace MemberValidator.Imports;

/// <summary>Builds CSV that is safe to open: a cell that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
internal static class SafeCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t|\"\r\n");
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r\n＝＋－＠");

    /// <summary>Writes one row. Excel needs a byte order mark at the start of the file to read it as UTF-8.</summary>
    public static void WriteRow(TextWriter writer, IEnumerable<string?> cells) => WritePlainRow(writer, cells.Select(Neutralize));

    /// <summary>The same for a response body, which may not be written to synchronously.</summary>
    public static Task WriteRowAsync(TextWriter writer, IEnumerable<string?> cells, CancellationToken cancellationToken)
    {
        using var line = new StringWriter();
        WriteRow(line, cells);
        return writer.WriteAsync(line.GetStringBuilder(), cancellationToken);
    }

    public static void WritePlainRow(TextWriter writer, IEnumerable<string?> cells)
    {
        var first = true;
        foreach (var cell in cells)
        {
            if (!first)
                writer.Write(',');
            first = false;
            writer.Write(cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell!.Replace("\"", "\"\"")}\"" : cell);
        }
        writer.Write("\r\n");
    }

    public static string? Neutralize(string? cell) => IsFormula(cell) ? $"'{cell}" : cell;

    /// <summary>Undoes <see cref="Neutralize"/>, so that an export can be imported again.</summary>
    public static string Restore(string cell) => cell.StartsWith('\'') && IsFormula(cell) ? cell[1..] : cell;

    // Looking past apostrophes keeps the two exact opposites, also for a cell that had one already.
    private static bool IsFormula(ReadOnlySpan<char> cell) => cell.TrimStart("' ") is [var first, ..] && FormulaStarts.Contains(first);
}
