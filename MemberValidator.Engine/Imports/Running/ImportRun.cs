using System.Globalization;
using MemberValidator.Imports.Reading;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Validation;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Imports.Running;

/// <summary>Runs one import from its checkpoint to its end.</summary>
[Scoped]
internal sealed class ImportRun(IServiceScopeFactory scopes, IOptions<ImportOptions> options, IOptions<AddressOptions> addresses)
{
    // Keeps a batch of very wide rows small in memory.
    private const int MostCharactersInBatch = 4_000_000;

    public async Task RunAsync(ImportBase import, CancellationToken cancellationToken)
    {
        var request = ImportRequest.Of(import);
        var actor = new Actor(import.VouchedBy ?? "", request.ByAdministrator, request.ByAdministrator ? null : import.ClientId);
        CultureInfo.CurrentUICulture = request.UiCulture();

        await using var scope = scopes.CreateAsyncScope();
        var leases = scope.ServiceProvider.GetRequiredService<ImportLeases>();
        await using var file = await scope.ServiceProvider.GetRequiredService<UploadStore>().OpenAsync(import, cancellationToken);
        using var sheet = Spreadsheet.Open(file, request.Choices, options.Value, cancellationToken);

        var progress = Progress.Of(import);
        var skipsVerifier = import.DryRun && scope.ServiceProvider.GetRequiredService<VerdictService>().IsPaid;
        Notice[] warnings = [.. sheet.Warnings, .. skipsVerifier ? [Notice.Of("dry_run_unverified")] : Array.Empty<Notice>()];
        var report = progress.Report with { File = DetectedFile.Of(sheet), Warnings = warnings };
        progress = progress with { Total = sheet.Survey.Rows, Report = report };
        await leases.CheckpointAsync(import, progress, progress, cancellationToken);

        var rows = new RowSorter(sheet, addresses.Value.AllowUnicodeLocalPart).Rows(progress.Done);
        var batches = Batches(rows).Select(batch => new ImportBatch(import, request, sheet.Layout, batch));
        await using (var feed = new BatchFeed(scopes, actor, batches, cancellationToken))
        {
            while (await feed.NextAsync() is { } batch)
                progress = await batch.WriteAsync(progress, cancellationToken);
        }
        await leases.CompleteAsync(import, cancellationToken);
    }

    private IEnumerable<List<SortedRow>> Batches(IEnumerable<SortedRow> rows)
    {
        var (batch, characters) = (new List<SortedRow>(), 0L);
        foreach (var row in rows)
        {
            batch.Add(row);
            characters += Weight(row.Source);
            if (batch.Count < options.Value.BatchSize && characters < MostCharactersInBatch)
                continue;
            yield return batch;
            (batch, characters) = ([], 0);
        }
        if (batch.Count > 0)
            yield return batch;
    }

    // A cell costs about as much as 16 characters before it holds any.
    private static long Weight(SheetRow row) => row.Cells.Sum(cell => cell.Length + 16L);
}
