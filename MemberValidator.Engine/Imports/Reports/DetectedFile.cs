using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports;

/// <summary>How a file was read. Columns are numbered from 1, and null means that there is none.</summary>
/// <param name="Format">csv, list, xlsx, xls, ods, xml, html or vcard.</param>
/// <param name="Headings">One for each column; empty where it has none.</param>
internal sealed record DetectedFile(
    string Format, string? Encoding, string? Delimiter, string? Sheet, IReadOnlyList<string> Sheets,
    int? HeaderRow, IReadOnlyList<string> Headings,
    int EmailColumn, int? FirstNameColumn, int? LastNameColumn, int? FullNameColumn, IReadOnlyList<int> StatusColumns)
{
    public static DetectedFile Of(Spreadsheet sheet)
    {
        var (dialect, layout) = (sheet.List.Dialect, sheet.Layout);
        return new(
            dialect.Format, dialect.Encoding, dialect.Delimiter, sheet.List.Names.Count > 0 ? sheet.List.Name : null, [.. sheet.SheetNames],
            layout.Header?.Number, [.. Enumerable.Range(0, sheet.Survey.Width).Select(column => layout.Header?[column] ?? "")],
            layout.Email + 1, layout.FirstName + 1, layout.LastName + 1, layout.FullName + 1,
            [.. sheet.StatusColumns.Select(column => column + 1)]);
    }

    /// <summary>Enough to read the rows that were stored, once the upload is gone.</summary>
    public Layout ToLayout() => new(HeaderRow is { } number ? new SheetRow(number, [.. Headings]) : null, 0, EmailColumn - 1)
    {
        FirstName = FirstNameColumn - 1,
        LastName = LastNameColumn - 1,
        FullName = FullNameColumn - 1,
    };
}
