using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

internal sealed class SweptMember
{
    public long Id { get; init; }

    public string Email { get; init; } = "";

    public MemberStatus Status { get; init; }
}

/// <summary>Finds the sweep's work. Every query is bounded by a range of ids or a list of addresses.</summary>
[Scoped]
internal sealed class SweepQueries(EngineDatabase database, VerdictService verdicts, IOptions<VerifierOptions> options, TimeProvider clock)
{
    /// <summary>The lowest id of the <paramref name="count"/> members just below an id; null if there are fewer.</summary>
    public Task<long?> FloorAsync(long below, int count, CancellationToken cancellationToken) => All<MemberBase>()
        .After(member => member.Id, below, descending: true).Skip(count - 1)
        .Select(member => (long?)member.Id).FirstOrDefaultAsync(cancellationToken);

    /// <summary>Members whose address is due for a check, newest first.</summary>
    public IQueryable<SweptMember> DueForCheck(long floor, long below)
    {
        var notDue = NotDueForCheck();
        return Project(CheckableMembers().Where(member => member.Id >= floor && !notDue.Any(row => row.Address == member.Email))
            .After(member => member.Id, below, descending: true));
    }

    public IQueryable<SweptMember> MembersWith(string[] emails) =>
        Project(CheckableMembers().WhereIn(database.Context, member => member.Email, emails));

    public IQueryable<SweptMember> CheckableMembersOf(long clientId) =>
        Project(CheckableMembers().Where(member => member.ClientId == clientId));

    /// <summary>Those of the addresses that this app's kind of verifier has answered for after a time.</summary>
    public IQueryable<string> VerifiedSince(DateTime time, string[] emails)
    {
        var freeWillDo = !verdicts.IsPaid;
        return All<EmailAddressBase>().WhereIn(database.Context, row => row.Address, emails)
            .Where(row => row.VerifiedAt > time && (freeWillDo || row.Verifier != VerifierNames.Dns)).Select(row => row.Address);
    }

    public IQueryable<string> NotDueAmong(string[] emails) =>
        NotDueForCheck().Select(row => row.Address).WhereIn(database.Context, email => email, emails);

    private static IQueryable<SweptMember> Project(IQueryable<MemberBase> members) =>
        members.Select(member => new SweptMember { Id = member.Id, Email = member.Email, Status = member.Status });

    private IQueryable<MemberBase> CheckableMembers()
    {
        var overrides = database.Context.OverridesInForce();
        return All<MemberBase>()
            .Where(member => member.Status == MemberStatus.Active || member.Status == MemberStatus.Undeliverable)
            .Where(member => !overrides.Any(made => made.MemberId == member.Id));
    }

    private IQueryable<EmailAddressBase> NotDueForCheck()
    {
        var now = clock.GetUtcNow().UtcDateTime;
        if (!options.Value.Sweep.Stale)
            return All<EmailAddressBase>().Where(row => row.RetryAt > now || row.Verdict != Verdict.Unknown);

        // With a paid verifier, a verdict from DNS alone is due for a real check, unless it found the domain dead.
        var (cutoff, freeWillDo) = (now - options.Value.MaxAge, !verdicts.IsPaid);
        return All<EmailAddressBase>().Where(row => row.RetryAt > now || (row.Verdict != Verdict.Unknown && row.VerifiedAt > cutoff
            && (freeWillDo || row.Verdict == Verdict.Undeliverable
                || (row.Verifier != VerifierNames.Dns && row.Verifier != VerifierNames.None))));
    }

    private IQueryable<T> All<T>()
        where T : class => database.Context.Query<T>().IgnoreQueryFilters();
}
