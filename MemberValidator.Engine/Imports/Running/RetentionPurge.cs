using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.Imports.Running;

/// <summary>Deletes refused rows and verifiers' answers that are older than <see cref="RetentionOptions"/> allows.</summary>
[Scoped]
internal sealed class RetentionPurge(EngineDatabase database, IOptions<RetentionOptions> options, TimeProvider clock) : IJobHandler
{
    private const int BatchSize = 5_000;

    public JobSchedule Schedule { get; } = new("purge-records", TimeSpan.FromHours(1));

    private DbContext Db => database.Context;

    private IQueryable<ImportBase> Imports => Db.Query<ImportBase>().IgnoreQueryFilters();

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        await CloseImportsAsync(now, cancellationToken);

        // Rows are deleted for every import that has RowsPurgedAt set, and not by their age, so the next run finishes one that was killed
        // half way.
        var (rows, hints) = (Db.Query<ImportRowBase>().IgnoreQueryFilters(), Db.Query<ImportHint>());
        var closed = Imports.Where(import => import.RowsPurgedAt != null).Select(import => import.Id)
            .Where(id => rows.Any(row => row.ImportId == id) || hints.Any(hint => hint.ImportId == id));
        foreach (var id in await closed.ToListAsync(cancellationToken))
        {
            await DeleteAsync(rows.Where(row => row.ImportId == id), cancellationToken);
            await DeleteAsync(hints.Where(hint => hint.ImportId == id), cancellationToken);
        }

        if (now - options.Value.Verifications is { } oldest)
            await DeleteAsync(Db.Query<VerificationBase>().IgnoreQueryFilters().Where(each => each.CreatedAt < oldest), cancellationToken);
    }

    /// <summary>Marks the imports that are due, and drops what their reports quote from the file's rows.</summary>
    private async Task CloseImportsAsync(DateTime now, CancellationToken cancellationToken)
    {
        var oldest = now - options.Value.RefusedRows;
        var due = Imports.Where(import => import.RowsPurgedAt == null && import.Status > ImportStatus.Running
            && (import.RowsKeptUntil <= now || import.FinishedAt <= oldest));
        await foreach (var batch in due.AsNoTracking().InBatchesAsync(import => import.Id, size: 100, null, cancellationToken))
        {
            foreach (var import in batch)
            {
                var report = ImportReport.Of(import);
                var error = report.Error?.Key == "which_encoding" ? Notice.Of("unknown_encoding") : report.Error;
                var json = (report with { Questions = [], Error = error }).ToJson();
                await Db.InTransactionAsync(
                    () => due.Where(each => each.Id == import.Id && each.Lease == import.Lease).ExecuteUpdateAsync(
                        set => set.SetProperty(each => each.RowsPurgedAt, now).SetProperty(each => each.Report, json), cancellationToken),
                    cancellationToken);
            }
        }
    }

    private async Task DeleteAsync<T>(IQueryable<T> records, CancellationToken cancellationToken)
        where T : EngineRecord
    {
        await foreach (var ids in records.Select(record => record.Id).InBatchesAsync(id => id, BatchSize, null, cancellationToken))
        {
            var (first, last) = (ids[0], ids[^1]);
            await Db.InTransactionAsync(
                () => records.Where(record => record.Id >= first && record.Id <= last).ExecuteDeleteAsync(cancellationToken),
                cancellationToken);
        }
    }
}
