using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>
/// The one place where the engine sets a member's status, and so where its history is written. It edits the context, and the caller
/// saves. A move to active must have passed <see cref="Admission"/>.
/// </summary>
[Scoped]
internal sealed class MemberStanding(ICurrentActor currentActor, TimeProvider clock)
{
    /// <summary>Gives a member that is not stored, or a copy that is only judged, the status that it would have.</summary>
    public static void Propose(MemberBase member, MemberStatus status) => member.Status = status;

    /// <summary>Shows a caller's own object the status that is stored, without making that a change to save.</summary>
    public static void ShowStoredStatus(DbContext db, MemberBase member, StoredMember row)
    {
        if (db.Entry(member) is { State: not EntityState.Detached } tracked)
        {
            MemberRows.Refresh(tracked, row);
            return;
        }

        member.Status = row.Status;
        member.ForgetAssignments();
    }

    /// <summary>Whether the bar changes a member of this status. A pending one stays, and its rules refuse it when it confirms.</summary>
    public static bool Moves(Bar bar, MemberStatus status) =>
        status == MemberStatus.Active || (status == MemberStatus.Undeliverable && bar.Status == MemberStatus.Unsubscribed);

    /// <param name="member">Tracked, and locked by <see cref="MemberRows.LockMembersAsync"/>.</param>
    public async ValueTask MoveAsync(DbContext db, MemberBase member, MemberStatus status, Cause cause)
    {
        var (state, former) = (SaveState.Of(db), member.Status);
        if (former == status)
            return;
        var entry = db.Entry(member);
        if (entry.State == EntityState.Unchanged)
            state.EngineEdits.Add(member, detachAfterWrite: false);
        else
            state.Journal?.OnUndo(() => member.Status = former);
        member.Status = status;
        if (entry.State != EntityState.Added)
        {
            entry.Property(each => each.Status).IsModified = true;
            await RecordAsync(db, member.Id, member.ClientId, former, status, cause);
        }
    }

    /// <summary>
    /// Gives each member the status that its bar calls for, and ends its manual overrides, which were made before the bar was known.
    /// </summary>
    /// <returns>How many got another status.</returns>
    public async Task<int> TakeOffAsync(
        DbContext db, IEnumerable<(MemberBase Member, Bar Bar)> barred, string? actor, CancellationToken cancellationToken)
    {
        var moving = barred.Where(each => Moves(each.Bar, each.Member.Status)).ToList();
        foreach (var (member, bar) in moving)
            await MoveAsync(db, member, bar.Status, Cause.Of(bar) with { Actor = actor });
        await EndWaiversAsync(db, [.. moving.Select(each => each.Member.Id)], cancellationToken);
        return moving.Count;
    }

    public async Task EndWaiversAsync(DbContext db, IReadOnlyCollection<long> memberIds, CancellationToken cancellationToken)
    {
        if (memberIds.Count == 0)
            return;
        var now = clock.GetUtcNow().UtcDateTime;
        await db.Query<OverrideBase>().IgnoreQueryFilters().WhereIn(db, made => made.MemberId, memberIds)
            .Where(made => made.WaiverEndedAt == null)
            .ExecuteUpdateAsync(set => set.SetProperty(made => made.WaiverEndedAt, now), cancellationToken);
    }

    /// <summary>
    /// Adds a step to a member's history, for a change that the host has made itself or one that leaves the status alone.
    /// </summary>
    public async ValueTask RecordAsync(DbContext db, long memberId, long clientId, MemberStatus former, MemberStatus status, Cause cause)
    {
        // One client's user can cause a change in another's list, which must not learn of that user.
        var actor = await currentActor.GetAsync();
        var step = new StatusChange
        {
            MemberId = memberId,
            FormerStatus = former,
            Status = status,
            Reason = cause.Reason,
            Actor = cause.Actor ?? (actor.IsStrangerTo(clientId) ? Actor.System : actor).Name,
            Note = cause.Note,
            ByOwner = cause.ByOwner,
            ImportId = cause.ImportId,
        };
        db.Add(step);
        SaveState.Of(db).EngineEdits.Add(step, detachAfterWrite: true);
    }
}
