namespace MemberValidator.Imports;

/// <summary>How a file was read. Columns are numbered from 1, and null means that there is none.</summary>
/// <param name="Format">csv, list, xlsx or xls.</param>
/// <param name="Headings">One for each column; empty where it has none.</param>
internal sealed record DetectedFile(
    string Format, string? Encoding, string? Delimiter, string? Sheet, IReadOnlyList<string> Sheets,
    int? HeaderRow, IReadOnlyList<string> Headings,
    int EmailColumn, int? FirstNameColumn, int? LastNameColumn, int? FullNameColumn, IReadOnlyList<int> StatusColumns)
{
    public static DetectedFile Of(Spreadsheet sheet)
    {
        var (dialect, layout) = (sheet.Dialect, sheet.Layout);
        return new(
            dialect.Format, dialect.Encoding, dialect.Delimiter, dialect.Sheet, dialect.Sheets,
            layout.Header?.Number, [.. Enumerable.Range(0, sheet.Survey.Width).Select(column => layout.Header?[column] ?? "")],
            layout.Email + 1, layout.FirstName + 1, layout.LastName + 1, layout.FullName + 1,
            [.. sheet.Survey.StatusColumns.Select(column => column + 1)]);
    }
}
