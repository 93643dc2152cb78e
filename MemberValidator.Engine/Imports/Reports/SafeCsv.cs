using System.Buffers;
using CsvHelper;

namespace MemberValidator.Imports;

/// <summary>Builds CSV that is safe to open: a cell that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
internal static class SafeCsv
{
    public const string ContentType = "text/csv; charset=utf-8";

    // A spreadsheet that is set up for another delimiter would split the cell there, and could find a formula in the second half.
    private static readonly SearchValues<char> OtherDelimiters = SearchValues.Create(";\t|");
    private static readonly CsvWriterOptions Options = new() { HasHeader = false, NewLine = "\r\n", ValidateFieldCount = false };
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r\n＝＋－＠");

    /// <summary>Writes one row. Excel needs a byte order mark at the start of the file to read it as UTF-8.</summary>
    public static void WriteRow(TextWriter writer, IEnumerable<string?> cells) => WriteRows(writer, [cells]);

    public static void WriteRows(TextWriter writer, IEnumerable<IEnumerable<string?>> rows)
    {
        using var csv = CsvWriter.Create(writer, Options, leaveOpen: true);
        foreach (var row in rows)
        {
            foreach (var cell in row)
                csv.WriteField(Neutralize(cell), cell.AsSpan().ContainsAny(OtherDelimiters) ? CsvQuoting.Always : Options.Quoting);
            csv.EndRecord();
        }
    }

    /// <summary>The same for a response body, which may not be written to synchronously.</summary>
    public static Task WriteRowsAsync(TextWriter writer, IEnumerable<IEnumerable<string?>> rows, CancellationToken cancellationToken)
    {
        using var lines = new StringWriter();
        WriteRows(lines, rows);
        return writer.WriteAsync(lines.GetStringBuilder(), cancellationToken);
    }

    public static string? Neutralize(string? cell) => IsFormula(cell) ? $"'{cell}" : cell;

    /// <summary>Undoes <see cref="Neutralize"/>, so that an export can be imported again.</summary>
    public static string Restore(string cell) => cell.StartsWith('\'') && IsFormula(cell) ? cell[1..] : cell;

    // Looking past apostrophes keeps the two exact opposites, also for a cell that had one already.
    private static bool IsFormula(ReadOnlySpan<char> cell) => cell.TrimStart("' ") is [var first, ..] && FormulaStarts.Contains(first);
}
