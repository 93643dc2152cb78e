using System.Globalization;
using System.Text;
using System.Text.Json;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>
/// The refused rows in the file's own columns, then row and reason, ready to mend and upload again. Rows that were added, but look
/// mistyped, follow them.
/// </summary>
[Scoped]
internal sealed class RefusedCsv(ImportReports reports, IEngineText text)
{

    private const int PageSize = 500;

    public static string FileName(ImportView import) => $"import-{import.Record.Id}-refused.csv";

    public async Task WriteAsync(ImportView import, Stream output, CancellationToken cancellationToken)
    {
        string[] added = [text["imports.heading_row"], text["imports.heading_reason"]];
        var headings = Headings(import.File);

        // A report that was uploaded again has them already.
        if (headings.AsSpan().EndsWith(added))
            headings = headings[..^added.Length];

        await using var writer = new StreamWriter(output, Encoding.UTF8, 32 * 1024, leaveOpen: true);
        await SafeCsv.WriteRowsAsync(writer, [[.. headings, .. added]], cancellationToken);
        await foreach (var page in reports.RefusedRows(import).InBatchesAsync(row => row.Id, PageSize, null, cancellationToken))
        {
            await SafeCsv.WriteRowsAsync(
                writer, page.Select(row => Line(row.Cells, row.Row, Reason(reports.Show(row)))), cancellationToken);
        }

        var hinted = import.Record.DryRun ? "hint_would_add" : "hint_added";
        await foreach (var page in reports.Hints(import).InBatchesAsync(hint => hint.Id, PageSize, null, cancellationToken))
        {
            await SafeCsv.WriteRowsAsync(
                writer, page.Select(hint => Line(hint.Cells, hint.Row, Notice.Of(hinted, hint.Suggestion).In(text))), cancellationToken);
        }

        string?[] Line(string json, int row, string reason)
        {
            var cells = JsonSerializer.Deserialize<string[]>(json)!;
            var own = headings.Select((_, column) => cells.ElementAtOrDefault(column));
            return [.. own, row.ToString(CultureInfo.InvariantCulture), reason];
        }
    }

    public string Reason(RefusedRow row) =>
        row.Suggestion is null ? row.Message : Notice.Of("hint_refused", row.Message, row.Suggestion).In(text);

    // Where the file had no heading, one that the next import will understand.
    private static string[] Headings(DetectedFile? file) => file is null ? ["Email"] :
    [
        .. file.Headings.Select((heading, index) => heading.Length > 0 ? heading
            : index + 1 == file.EmailColumn ? "Email"
            : index + 1 == file.FirstNameColumn ? "First name"
            : index + 1 == file.LastNameColumn ? "Last name"
            : index + 1 == file.FullNameColumn ? "Full name"
            : file.StatusColumns.Contains(index + 1) ? "Status"
            : ""),
    ];
}
