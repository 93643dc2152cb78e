using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>Makes stored members active again, if the rules of standing allow it.</summary>
[Scoped]
internal sealed class Reviver(EngineDatabase database, Admission admission, MemberStanding standing, IOptions<AddressOptions> options)
{
    private DbContext Db => database.Context;

    /// <summary>Joins the open transaction, or makes one.</summary>
    /// <param name="isEligible">Asked of each member under its lock, since it may have changed since the caller looked.</param>
    /// <returns>By id, the errors of each eligible member, which are empty if it is now active.</returns>
    public Task<Dictionary<long, ValidationErrors>> ReviveAsync(
        IReadOnlyCollection<long> memberIds, Func<StoredMember, bool> isEligible, Cause cause, CancellationToken cancellationToken) =>
        Db.InTransactionAsync(
            async () =>
            {
                var rows = await LockAsync(memberIds, cancellationToken);
                var candidates = await JudgeAsync([.. rows.Where(isEligible).Select(row => row.Id)], cancellationToken);
                await ActivateAsync(candidates, cause, cancellationToken);
                return candidates.ToDictionary(candidate => candidate.Member.Id, candidate => candidate.Errors!);
            },
            cancellationToken);

    /// <summary>The members that an import took off, and whose history holds nothing since but that import's own doing.</summary>
    public IQueryable<long> TakenOffBy(long importId)
    {
        var steps = Db.Query<StatusChange>();
        return steps
            .Where(step => step.ImportId == importId && step.FormerStatus == MemberStatus.Active && step.Status != MemberStatus.Active)
            .Where(step => !steps.Any(later => later.MemberId == step.MemberId && later.Id > step.Id && later.ImportId != importId))
            .Select(step => step.MemberId).Distinct();
    }

    /// <summary>Revives those that are undeliverable and still have the address, which the verifier has just found good.</summary>
    public Task<Dictionary<long, ValidationErrors>> RecoverAsync(
        IReadOnlyCollection<long> memberIds, string email, string? actor, CancellationToken cancellationToken) => ReviveAsync(
        memberIds, row => row.Status == MemberStatus.Undeliverable && StoredMember.AddressOf(row.Email) == email,
        new Cause(StatusReasons.Recovered) { Actor = actor }, cancellationToken);

    /// <summary>Locks the members' addresses and then their rows, and returns the rows as they then are.</summary>
    public async Task<IReadOnlyCollection<StoredMember>> LockAsync(IReadOnlyCollection<long> memberIds, CancellationToken cancellationToken)
    {
        var before = await Db.ReadMembersAsync(memberIds, cancellationToken);
        await Db.LockAddressesToAdmitAsync(
            before.Values.Select(row => StoredMember.AddressOf(row.Email)).OfType<string>(), cancellationToken);
        await Db.LockRowsAsync<MemberBase>(memberIds, cancellationToken);
        return (await Db.ReadMembersAsync(memberIds, cancellationToken)).Values;
    }

    /// <summary>Judges copies of the locked members that are not active. Suppressions that the context is deleting do not count.</summary>
    public async Task<List<Candidate>> JudgeAsync(IReadOnlyCollection<long> memberIds, CancellationToken cancellationToken)
    {
        var copies = await Db.AllMembers().AsNoTracking().WhereIn(Db, member => member.Id, memberIds)
            .Where(member => member.Status != MemberStatus.Active).OrderBy(member => member.Id).ToListAsync(cancellationToken);
        var overriddenAt = await Db.OverrideTimesAsync(memberIds, cancellationToken);
        var candidates = copies.ConvertAll(copy => new Candidate(copy, new Intake(IntakeMode.Revival, copy.ClientId), options.Value)
        {
            Stored = StoredMember.Of(copy),
            OverriddenAt = overriddenAt.GetValueOrDefault(copy.Id),
            ChecksAddress = false,
            ChecksNames = false,
        });
        copies.ForEach(copy => MemberStanding.Propose(copy, MemberStatus.Active));
        await admission.AdmitTrackedAsync(Db, candidates, cancellationToken);
        return candidates;
    }

    public async Task ActivateAsync(List<Candidate> judged, Cause cause, CancellationToken cancellationToken)
    {
        long[] accepted = [.. judged.Where(candidate => !candidate.IsRefused).Select(candidate => candidate.Member.Id)];
        foreach (var member in await Db.LockMembersForEngineAsync(accepted, cancellationToken))
            await standing.MoveAsync(Db, member, MemberStatus.Active, cause);
        if (accepted.Length > 0)
            await Db.SaveChangesAsync(cancellationToken);
    }
}
