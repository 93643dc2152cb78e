using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Asks for a standing check: a pass over every active member, which the sweep also makes by itself.</summary>
[Scoped]
internal sealed class StandingChecks(JobSignal jobs, ICurrentActor currentActor)
{
    public const string Kind = "standing-check";

    /// <summary>What the history calls the check.</summary>
    public const string Actor = "sweep";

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
