using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Members;

/// <summary>Checks a stored member's address again.</summary>
public interface IRecertifier
{
    /// <summary>
    /// Asks the verifier whatever verdict is stored. A bad address makes the member undeliverable, and a recovered one makes it
    /// active; with no answer it stays as it is. Pending and unsubscribed members are left alone.
    /// </summary>
    /// <param name="member">A stored member.</param>
    /// <param name="dateCheck">False does nothing, so that a caller can pass its own test of whether a check is due.</param>
    /// <param name="cancellationToken">Stops the check.</param>
    Task<Certification> RecertifyAsync(MemberBase member, bool dateCheck = true, CancellationToken cancellationToken = default);
}

[Scoped]
internal sealed class Recertifier(EngineDatabase database, VerdictService verdicts, ICurrentActor currentActor, IRecordValidator validator)
    : IRecertifier
{
    public async Task<Certification> RecertifyAsync(MemberBase member, bool dateCheck, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(member);
        if (member.Id == 0)
            throw new ArgumentException("Only a stored member can be recertified. Call CertifyAsync for a new one.", nameof(member));

        var db = database.Context;
        var errors = validator.NewErrors(member);
        var actor = await currentActor.GetAsync();
        if (actor.IsStrangerTo(member.ClientId))
            errors.AddToBase("forbidden");
        if (!dateCheck || !errors.IsEmpty || !IsRecertified(member.Status))
            return new Certification(member, errors);

        var email = AddressParser.Parse(member.Email, allowUnicodeLocalPart: true).Email;
        var facts = await FactQuery.LoadAsync(db, member.ClientId, [email ?? member.Email], leaving: null, cancellationToken);
        var answer = email is null ? new VerifierAnswer(Verdict.Unknown)
            : facts.IsTrap(email) ? new VerifierAnswer(Verdict.SpamTrap)
            : (await verdicts.CheckAsync([email], CheckMode.Afresh, cancellationToken))[email];

        var isBad = answer.Verdict is Verdict.Undeliverable or Verdict.SpamTrap;
        if (isBad)
            errors.Add(nameof(MemberBase.Email), answer.Verdict == Verdict.SpamTrap ? "spam_trap" : "undeliverable");
        if (isBad || (answer.Verdict != Verdict.Unknown && !facts.IsSuppressed(email!, byOwner: false)))
            await SetStatusAsync(member, isBad ? MemberStatus.Undeliverable : MemberStatus.Active, cancellationToken);

        var audience = Disclosure.AudienceOf(actor) == Audience.Administrator ? Audience.Administrator : Audience.Client;
        return new Certification(member, errors.ShownTo(audience))
        {
            EmailAddress = await db.Query<EmailAddressBase>().AsNoTracking().FirstOrDefaultAsync(each => each.Address == email, cancellationToken),
            Suggestion = answer.Suggestion,
        };
    }

    private static bool IsRecertified(MemberStatus status) => status is MemberStatus.Active or MemberStatus.Undeliverable;

    // The member may have unsubscribed while the verifier was being asked, so its status is read again under a lock.
    private async Task SetStatusAsync(MemberBase member, MemberStatus status, CancellationToken cancellationToken)
    {
        var db = database.Context;
        member.Status = await db.InTransactionAsync(
            async () =>
            {
                if (await db.LockMemberAsync(member.Id, cancellationToken) is not { } stored)
                    return member.Status;
                if (IsRecertified(stored.Status))
                    stored.Status = status;
                await db.SaveChangesAsync(cancellationToken);
                return stored.Status;
            },
            cancellationToken);
    }
}
