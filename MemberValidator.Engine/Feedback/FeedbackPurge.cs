using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Feedback;

/// <summary>Forgets deliveries and blocks, which come with every newsletter, once no provider would send them again.</summary>
[Scoped]
internal sealed class FeedbackPurge(EngineDatabase database, TimeProvider clock) : IJobHandler
{
    public const string Kind = "purge-feedback";
    private const int BatchSize = 5000;
    private static readonly TimeSpan Retention = TimeSpan.FromDays(14);

    public JobSchedule Schedule { get; } = new(Kind, TimeSpan.FromHours(1));

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var (db, cutoff) = (database.Context, clock.GetUtcNow().UtcDateTime - Retention);
        var all = db.Query<FeedbackRecord>();

        // A delivery is kept while it is the latest one that ends a run of soft bounces.
        var spent = all.Where(record => record.CreatedAt < cutoff && (record.Kind == FeedbackKind.Blocked
            || (record.Kind == FeedbackKind.Delivered && (record.Email == null
                || !all.Any(soft => soft.Email == record.Email && soft.Kind == FeedbackKind.SoftBounce)
                || all.Any(later => later.Email == record.Email && later.Kind == FeedbackKind.Delivered && later.At > record.At)))));
        await foreach (var ids in spent.Select(record => record.Id).InBatchesAsync(id => id, BatchSize, null, cancellationToken))
        {
            var batch = all.WhereIn(db, record => record.Id, ids);
            await db.InTransactionAsync(() => batch.ExecuteDeleteAsync(cancellationToken), cancellationToken);
        }
    }
}
