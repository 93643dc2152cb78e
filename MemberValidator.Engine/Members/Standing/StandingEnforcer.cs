using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Members;

/// <summary>The columns of a member that <see cref="StandingEnforcer"/> needs.</summary>
internal sealed class StandingRow
{
    public long Id { get; init; }

    public long ClientId { get; init; }

    public string Email { get; init; } = "";

    public DateTime UpdatedAt { get; init; }
}

/// <summary>
/// Takes members off for suppressions, traps and bad verdicts that are stored already; <see cref="BarEnforcer"/> does it for new ones.
/// The sweep and Recertify share it.
/// </summary>
[Scoped]
internal sealed partial class StandingEnforcer(
    EngineDatabase database, MemberStanding standing, VerdictService verdicts, ILogger<StandingEnforcer> logger)
{
    private const int MembersSavedTogether = 500;

    private DbContext Db => database.Context;

    public static IQueryable<StandingRow> Rows(IQueryable<MemberBase> members) => members.Select(member =>
        new StandingRow { Id = member.Id, ClientId = member.ClientId, Email = member.Email, UpdatedAt = member.UpdatedAt });

    /// <summary>By member, the strongest bar that no override waives. It takes no lock and changes nothing.</summary>
    /// <param name="withVerdicts">False for a caller that is about to ask the verifier again.</param>
    public async Task<Dictionary<long, Bar>> FindBarredAsync(
        IReadOnlyList<StandingRow> rows, CancellationToken cancellationToken, bool withVerdicts = true)
    {
        var members =
            rows.Select(row => (Row: row, Email: StoredMember.AddressOf(row.Email)!)).Where(each => each.Email is not null).ToList();
        string[] emails = [.. members.Select(each => each.Email)];
        var bars = await Db.LoadBarsAsync(emails, cancellationToken);
        var badVerdicts = withVerdicts ? await Db.LoadBadVerdictsAsync(emails, cancellationToken) : [];

        // Overrides are looked up only for the few members that something bars.
        var suspects = members.FindAll(each => Strongest(each.Row, each.Email, waivedUntil: null) is not null);
        var overriddenAt = suspects.Count == 0 ? [] : await Db.OverrideTimesAsync(suspects.Select(each => each.Row.Id), cancellationToken);
        return suspects.Select(each => (each.Row.Id, Bar: Strongest(each.Row, each.Email, overriddenAt.GetValueOrDefault(each.Row.Id))))
            .Where(each => each.Bar is not null).ToDictionary(each => each.Id, each => each.Bar!);

        Bar? Strongest(StandingRow row, string email, DateTime? waivedUntil) =>
            bars.StrongestAgainst(email, row.ClientId, waivedUntil)
            ?? (badVerdicts.TryGetValue(email, out var verdict) && VerdictApplies(verdict, row, waivedUntil)
                ? new Bar(email, verdict.Verdict == Verdict.SpamTrap ? BarKind.SpamTrap : BarKind.BadVerdict, default)
                : null);
    }

    /// <summary>Looks again under the members' locks, and takes off those that are still barred. Returns how many it changed.</summary>
    public Task<int> TakeOffBarredAsync(long[] ids, string? actor, CancellationToken cancellationToken, bool withVerdicts = true) =>
        Db.InTransactionAsync(
            async () =>
            {
                await Db.LockRowsAsync<MemberBase>(ids, cancellationToken);
                var rows = await Rows(Db.AllMembers().WhereIn(Db, member => member.Id, ids)).ToListAsync(cancellationToken);
                var bars = await FindBarredAsync(rows, cancellationToken, withVerdicts);
                var members = await Db.LockMembersForEngineAsync(bars.Keys, cancellationToken);
                var moved = await standing.TakeOffAsync(Db, members.Select(member => (member, bars[member.Id])), actor, cancellationToken);
                await Db.SaveChangesAsync(cancellationToken);
                return moved;
            },
            cancellationToken);

    /// <summary>The same for a job, where one member that a host's callback will not save must not hold up the rest.</summary>
    public async Task<(int Changed, int Failed)> TakeOffEachAsync(long[] ids, string actor, CancellationToken cancellationToken)
    {
        var (changed, failed, waiting) = (0, 0, new Stack<long[]>(ids.Chunk(MembersSavedTogether)));
        while (waiting.TryPop(out var some))
        {
            try
            {
                changed += await TakeOffBarredAsync(some, actor, cancellationToken);
            }
            catch (Exception exception) when (!cancellationToken.IsCancellationRequested && !DatabaseErrors.IsOutage(exception))
            {
                if (some is [var id])
                {
                    failed++;
                    LogNotTakenOff(id, exception);
                }

                foreach (var half in some.Length == 1 ? [] : some.Chunk((some.Length + 1) / 2))
                    waiting.Push(half);
            }

            Db.ChangeTracker.Clear();
        }

        return (changed, failed);
    }

    [LoggerMessage(LogLevel.Warning, "Member {MemberId} must not be mailed, and could not be taken off its list.")]
    private partial void LogNotTakenOff(long memberId, Exception exception);

    // A bad verdict counts if it is fresh, or newer than the member's last change. One that had expired by the time the member was
    // admitted did not refuse it then, and does not now.
    private bool VerdictApplies(StoredVerdict verdict, StandingRow row, DateTime? waivedUntil) =>
        (verdict.VerifiedAt >= row.UpdatedAt || verdicts.IsFresh(verdict)) && !(verdict.VerifiedAt <= waivedUntil);
}
