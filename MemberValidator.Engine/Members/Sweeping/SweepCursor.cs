using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

/// <summary>The member id at which this app's last sweep stopped. It is stored so that a restart does not starve the rest.</summary>
[Scoped]
internal sealed class SweepCursor(EngineDatabase database, IOptions<JobOptions> jobs, TimeProvider clock)
{
    private readonly string _name = $"sweep-cursor:{jobs.Value.App}";

    private IQueryable<Counter> Row => database.Context.Query<Counter>().Where(counter => counter.Name == _name);

    public async Task<long> ReadAsync(CancellationToken cancellationToken) =>
        await Row.Select(counter => (long?)counter.Used).FirstOrDefaultAsync(cancellationToken) ?? long.MaxValue;

    public Task WriteAsync(long id, CancellationToken cancellationToken)
    {
        var (db, expiresAt) = (database.Context, clock.GetUtcNow().UtcDateTime.AddYears(1));
        var first = new Counter { Name = _name, Used = id, ExpiresAt = expiresAt };
        return db.InTransactionAsync(() => db.UpsertAsync(first, MoveAsync, cancellationToken), cancellationToken);

        Task<int> MoveAsync() => Row.ExecuteUpdateAsync(
            set => set.SetProperty(counter => counter.Used, id).SetProperty(counter => counter.ExpiresAt, expiresAt), cancellationToken);
    }
}
