using MemberValidator.Imports;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>Imports/Show</c>. A client is given no code or message that tells of a trap or a reservation.</summary>
public sealed class ImportModel
{
    public ImportBase Import { get; internal init; } = null!;

    public string? Error { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    public IReadOnlyList<(string Code, long Refused)> Reasons { get; internal init; } = [];

    /// <summary>The first few; the download has them all.</summary>
    public IReadOnlyList<(int Row, string Email, string Message)> RefusedRows { get; internal init; } = [];
}

/// <summary>An import's progress and report.</summary>
[Scoped]
internal sealed class ImportPages(PageRequest page, ImportReports reports, ImportControl control, RefusedCsv refusedCsv)
{
    private const int RowsShown = 20;

    public async Task<IResult> ShowAsync()
    {
        if (await reports.FindAsync(page.RouteId(), page.Aborted) is not { } import)
            return page.NotFound();
        if (import.Record.Status == ImportStatus.Draft)
            return page.Redirect("ImportPreview", new { id = import.Record.Id });

        page.Client = await page.Db.FindRecordAsync<ClientBase>(import.Record.ClientId, page.Aborted);
        var rows = import.IsUnderWay
            ? []
            : await reports.RefusedRows(import).OrderBy(row => row.Id).Take(RowsShown).ToListAsync(page.Aborted);
        return page.View("Imports/Show", new ImportModel
        {
            Import = import.Record,
            Error = import.Error,
            Warnings = import.Warnings,
            Reasons = [.. import.Reasons.Select(reason => (reason.Code, (long)reason.Count))],
            RefusedRows = [.. rows.Select(reports.Show).Select(row => (row.Row, row.Email, row.Message))],
        });
    }

    public async Task<IResult> CancelAsync() => await control.CancelAsync(page.RouteId(), page.Aborted) switch
    {
        null => page.NotFound(),
        { Record: { StartedAt: null, VouchedBy: null } draft } => page.Redirect("ClientImports", new { clientId = draft.ClientId }),
        var import => page.Redirect("Import", new { id = import.Record.Id }),
    };

    public async Task<IResult> DownloadAsync() => await reports.FindAsync(page.RouteId(), page.Aborted) is { } import
        ? Results.Stream(body => refusedCsv.WriteAsync(import, body, page.Aborted), RefusedCsv.ContentType, RefusedCsv.FileName(import))
        : page.NotFound();
}
