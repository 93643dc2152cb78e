using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Imports.Running;

/// <summary>Deletes drafts that nobody started, and the uploads of dry runs that nobody followed up.</summary>
[Scoped]
internal sealed class UploadPurge(EngineDatabase database, UploadStore uploads, TimeProvider clock) : IJobHandler
{
    public JobSchedule Schedule { get; } = new("purge-uploads", TimeSpan.FromMinutes(5));

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var db = database.Context;
        var now = clock.GetUtcNow().UtcDateTime;
        var expired = db.Query<ImportBase>().Where(import => import.UploadKeptUntil <= now);
        foreach (var id in await expired.Select(import => import.Id).ToListAsync(cancellationToken))
        {
            await db.InTransactionAsync(
                () => PurgeAsync(id, expired.Where(import => import.Id == id), cancellationToken), cancellationToken);
        }
    }

    private async Task PurgeAsync(long id, IQueryable<ImportBase> row, CancellationToken cancellationToken)
    {
        var purged = await row.Where(import => import.Status == ImportStatus.Draft).ExecuteDeleteAsync(cancellationToken)
            + await row.ExecuteUpdateAsync(set => set.SetProperty(import => import.UploadKeptUntil, (DateTime?)null), cancellationToken);
        if (purged > 0)
            await uploads.DeleteAsync(id, cancellationToken);
    }
}
