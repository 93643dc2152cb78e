using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>What a new verdict does to a stored member. Recertify and the sweep share it.</summary>
internal static class MemberStanding
{
    public static bool FollowsVerdicts(this MemberStatus status) => status is MemberStatus.Active or MemberStatus.Undeliverable;

    /// <summary>The status that a verdict calls for; null if it says nothing.</summary>
    public static MemberStatus? CallsFor(this Verdict verdict) => verdict switch
    {
        Verdict.Undeliverable or Verdict.SpamTrap => MemberStatus.Undeliverable,
        Verdict.Deliverable or Verdict.Risky => MemberStatus.Active,
        _ => null,
    };

    /// <summary>The form to ask a verifier about, since an old app's rows were never normalised; null if it is no address.</summary>
    public static string? AddressOf(string? email) => AddressParser.Parse(email, allowUnicodeLocalPart: true).Email;

    /// <summary>Moves the member to the status if it still may be moved. Returns the status that it then has; null if it is gone.</summary>
    public static Task<MemberStatus?> MoveMemberAsync(
        this DbContext db, long id, string email, MemberStatus status, CancellationToken cancellationToken) => db.InTransactionAsync(
        async () =>
        {
            // It may have unsubscribed, or changed its address, while the verifier was being asked.
            if (await db.LockMemberAsync(id, cancellationToken) is not { } member)
                return (MemberStatus?)null;

            // Read again, since a context that tracks the member would show the address that it first loaded.
            var stored = await db.Query<MemberBase>().IgnoreQueryFilters()
                .Where(row => row.Id == id).Select(row => row.Email).SingleAsync(cancellationToken);
            if (member.Status == status || !member.Status.FollowsVerdicts() || AddressOf(stored) != email)
                return member.Status;

            if (status == MemberStatus.Active)
            {
                var facts = await FactQuery.LoadAsync(db, member.ClientId, [email], leaving: null, cancellationToken);
                if (facts.IsSuppressed(email, byOwner: false) || facts.IsTrap(email))
                    return member.Status;
            }

            member.Status = status;
            await db.SaveChangesAsync(cancellationToken);
            return status;
        },
        cancellationToken);
}
