using MemberValidator.Jobs;
using MemberValidator.Models;

namespace MemberValidator.Storage;

/// <summary>Limits and budgets that hold across every app and instance on the database.</summary>
[Scoped]
internal sealed class Counters(EngineDatabase database, TimeProvider clock) : IJobHandler
{
    public JobSchedule Schedule { get; } = new("purge-counters", TimeSpan.FromMinutes(10));

    /// <summary>
    /// Adds <paramref name="amount"/> to a count unless that would pass the limit. The count starts anew one
    /// <paramref name="window"/> after its first use.
    /// </summary>
    public Task<bool> TryTakeAsync(string name, long amount, long limit, TimeSpan window, CancellationToken cancellationToken)
    {
        var db = database.Context;
        var now = clock.GetUtcNow().UtcDateTime;
        var expiresAt = now + window;
        var hasRoom = db.Query<Counter>()
            .Where(counter => counter.Name == name && (counter.ExpiresAt <= now || counter.Used + amount <= limit));
        var first = new Counter { Name = name, Used = amount, ExpiresAt = expiresAt };
        return amount > limit
            ? Task.FromResult(false)
            : db.InTransactionAsync(() => db.UpsertAsync(first, TakeAsync, cancellationToken), cancellationToken);

        Task<int> TakeAsync() => hasRoom.ExecuteUpdateAsync(
            set => set
                .SetProperty(counter => counter.Used, counter => counter.ExpiresAt <= now ? amount : counter.Used + amount)
                .SetProperty(counter => counter.ExpiresAt, counter => counter.ExpiresAt <= now ? expiresAt : counter.ExpiresAt),
            cancellationToken);
    }

    public Task RunAsync(CancellationToken cancellationToken)
    {
        var db = database.Context;
        // Only counts that expired an hour ago, so that none is deleted between the two statements of TryTakeAsync.
        var cutoff = clock.GetUtcNow().UtcDateTime.AddHours(-1);
        var expired = db.Query<Counter>().Where(counter => counter.ExpiresAt < cutoff);
        return db.InTransactionAsync(() => expired.ExecuteDeleteAsync(cancellationToken), cancellationToken);
    }
}
