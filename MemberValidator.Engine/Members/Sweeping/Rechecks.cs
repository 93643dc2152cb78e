using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Members.Sweeping;

/// <summary>What rechecking a list would take, and the latest recheck of it.</summary>
/// <param name="PaidCalls">The most that it would make; none with a free verifier.</param>
internal sealed record RecheckState(long Members, long PaidCalls, ListCheck? Latest);

/// <summary>Starts and stops the job that puts a whole list to the verifier again.</summary>
[Scoped]
internal sealed class Rechecks(
    EngineDatabase database, SweepQueries queries, VerdictService verdicts, JobSignal jobs, ICurrentActor currentActor, TimeProvider clock)
{
    private DbContext Db => database.Context;

    public async Task<RecheckState> StateOfAsync(long clientId, CancellationToken cancellationToken)
    {
        var latest = await Of(clientId).AsNoTracking().OrderByDescending(check => check.Id).FirstOrDefaultAsync(cancellationToken);
        var members = latest is { FinishedAt: null }
            ? latest.Total
            : await queries.CheckableMembersOf(clientId).LongCountAsync(cancellationToken);
        return new RecheckState(members, verdicts.IsPaid ? members : 0, latest);
    }

    /// <summary>Does nothing if one is under way, so that a second click is not paid for.</summary>
    public async Task StartAsync(long clientId, CancellationToken cancellationToken)
    {
        var (requestedBy, total) =
            ((await currentActor.GetAsync()).Name, await queries.CheckableMembersOf(clientId).LongCountAsync(cancellationToken));
        await Db.InTransactionAsync(
            async () =>
            {
                await Db.LockRowsAsync<ClientBase>([clientId], cancellationToken);
                if (await Of(clientId).AnyAsync(check => check.FinishedAt == null, cancellationToken))
                    return;
                Db.Add(new ListCheck { ClientId = clientId, App = jobs.App, RequestedBy = requestedBy, Total = total });
                await Db.SaveChangesAsync(cancellationToken);
            },
            cancellationToken);
        await jobs.WakeAsync(RecheckJob.Kind);
    }

    /// <summary>The batch in hand is finished; no other is started.</summary>
    public Task CancelAsync(long clientId, CancellationToken cancellationToken)
    {
        var (running, now) = (Of(clientId).Where(check => check.FinishedAt == null), clock.GetUtcNow().UtcDateTime);
        return Db.InTransactionAsync(
            () => running.ExecuteUpdateAsync(
                set => set.SetProperty(check => check.FinishedAt, now).SetProperty(check => check.Cancelled, true), cancellationToken),
            cancellationToken);
    }

    private IQueryable<ListCheck> Of(long clientId) => Db.Query<ListCheck>().Where(check => check.ClientId == clientId);
}
