using System.Globalization;
using System.Text;
using System.Text.Json;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>The refused rows in the file's own columns, then row and reason, ready to mend and upload again.</summary>
[Scoped]
internal sealed class RefusedCsv(ImportReports reports, IEngineText text)
{
    public const string ContentType = "text/csv; charset=utf-8";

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
        await SafeCsv.WriteRowAsync(writer, [.. headings, .. added], cancellationToken);
        var rows = reports.RefusedRows(import).OrderBy(row => row.Id);
        for (var after = 0L; await rows.Where(row => row.Id > after).Take(PageSize).ToListAsync(cancellationToken) is [.., var last] page;)
        {
            foreach (var row in page)
            {
                var cells = JsonSerializer.Deserialize<string[]>(row.Cells)!;
                var own = headings.Select((_, column) => cells.ElementAtOrDefault(column));
                await SafeCsv.WriteRowAsync(
                    writer, [.. own, row.Row.ToString(CultureInfo.InvariantCulture), reports.Show(row).Message], cancellationToken);
            }
            after = last.Id;
        }
    }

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
