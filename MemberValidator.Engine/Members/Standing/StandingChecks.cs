using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Asks for a standing check: a pass over every active member, which the sweep also makes by itself.</summary>
[Scoped]
internal sealed class StandingChecks(EngineDatabase database, JobSignal jobs, ICurrentActor currentActor)
{
    public const string Kind = "standing-check";

    /// <summary>What the history calls the check.</summary>
    public const string Actor = "sweep";

    public IQueryable<ListCheck> All => database.Context.Query<ListCheck>().Where(check => check.ClientId == null);

    /// <summary>The steps by which the sweep took members off.</summary>
    public IQueryable<StatusChange> Findings =>
        database.Context.Query<StatusChange>().Where(step => step.Actor == Actor && step.Status != MemberStatus.Active);

    public async Task<ListCheck> StartAsync(CancellationToken cancellationToken)
    {
        var check = await RequestAsync(database.Context);
        await database.Context.SaveChangesAsync(cancellationToken);
        return check;
    }

    /// <summary>Adds the request to the context. The job is woken once the caller has saved and committed it.</summary>
    public async Task<ListCheck> RequestAsync(DbContext db)
    {
        var check = new ListCheck { App = jobs.App, RequestedBy = (await currentActor.GetAsync()).Name };
        db.Add(check);
        db.AfterCommit(check, () => jobs.WakeAsync(Kind));
        SaveState.Of(db).EngineEdits.Add(check, detachAfterWrite: true);
        return check;
    }
}
