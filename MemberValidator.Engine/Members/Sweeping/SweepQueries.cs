using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

internal sealed record SweptMember(long Id, string Email, MemberStatus Status, DateTime UpdatedAt);

/// <summary>Finds the sweep's work. Every query is bounded by a range of ids or a list of addresses.</summary>
[Scoped]
internal sealed class SweepQueries(EngineDatabase database, VerdictService verdicts, IOptions<VerifierOptions> options, TimeProvider clock)
{
    /// <summary>The lowest id of the <paramref name="count"/> members just below an id; null if there are fewer.</summary>
    public Task<long?> FloorAsync(long below, int count, CancellationToken cancellationToken) => All<MemberBase>()
        .Where(member => member.Id < below).OrderByDescending(member => member.Id).Skip(count - 1)
        .Select(member => (long?)member.Id).FirstOrDefaultAsync(cancellationToken);

    /// <summary>Members whose address is due for a check, or has been found bad since they last changed. Newest first.</summary>
    public IQueryable<SweptMember> Unsettled(long floor, long below)
    {
        var resting = Resting();
        return Project(Swept()
            .Where(member => member.Id >= floor && member.Id < below)
            .Where(member => !resting.Any(row => row.Address == member.Email
                && !(member.Status == MemberStatus.Active && row.VerifiedAt >= member.UpdatedAt
                    && (row.Verdict == Verdict.Undeliverable || row.Verdict == Verdict.SpamTrap))))
            .OrderByDescending(member => member.Id));
    }

    public IQueryable<SweptMember> MembersWith(string[] emails) =>
        Project(Swept().Where(member => EF.Parameter(emails).Contains(member.Email)));

    public IQueryable<EmailAddressBase> RestingAmong(string[] emails) =>
        Resting().Where(row => EF.Parameter(emails).Contains(row.Address)).AsNoTracking();

    private static IQueryable<SweptMember> Project(IQueryable<MemberBase> members) =>
        members.Select(member => new SweptMember(member.Id, member.Email, member.Status, member.UpdatedAt));

    private IQueryable<MemberBase> Swept()
    {
        var overrides = All<OverrideBase>();
        return All<MemberBase>()
            .Where(member => member.Status == MemberStatus.Active || member.Status == MemberStatus.Undeliverable)
            .Where(member => !overrides.Any(made => made.MemberId == member.Id));
    }

    /// <summary>The addresses that are not due for a check.</summary>
    private IQueryable<EmailAddressBase> Resting()
    {
        var now = clock.GetUtcNow().UtcDateTime;
        if (!options.Value.Sweep.Stale)
            return All<EmailAddressBase>().Where(row => row.RetryAt > now || row.Verdict != Verdict.Unknown);

        // A dead domain needs no vendor to confirm it.
        var (cutoff, freeWillDo) = (now - options.Value.MaxAge, !verdicts.IsPaid);
        return All<EmailAddressBase>().Where(row => row.RetryAt > now || (row.Verdict != Verdict.Unknown && row.VerifiedAt > cutoff
            && (freeWillDo || row.Verdict == Verdict.Undeliverable
                || (row.Verifier != VerifierNames.Dns && row.Verifier != VerifierNames.None))));
    }

    private IQueryable<T> All<T>()
        where T : class => database.Context.Query<T>().IgnoreQueryFilters();
}
