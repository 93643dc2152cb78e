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
        if (!dateCheck || !errors.IsEmpty || !member.Status.FollowsVerdicts())
            return new Certification(member, errors);

        var email = MemberStanding.AddressOf(member.Email);
        var facts = await FactQuery.LoadAsync(db, member.ClientId, [email ?? member.Email], leaving: null, cancellationToken);
        var answer = email is null ? new VerifierAnswer(Verdict.Unknown)
            : facts.IsTrap(email) ? new VerifierAnswer(Verdict.SpamTrap)
            : (await verdicts.CheckAsync([email], CheckMode.Afresh, cancellationToken))[email];

        var status = answer.Verdict.CallsFor();
        if (status == MemberStatus.Undeliverable)
            errors.Add(nameof(MemberBase.Email), answer.Verdict == Verdict.SpamTrap ? "spam_trap" : "undeliverable");
        if (email is not null && status is not null)
            member.Status = await db.MoveMemberAsync(member.Id, email, status.Value, cancellationToken) ?? member.Status;

        var audience = Disclosure.AudienceOf(actor) == Audience.Administrator ? Audience.Administrator : Audience.Client;
        return new Certification(member, errors.ShownTo(audience))
        {
            EmailAddress = await db.Query<EmailAddressBase>().AsNoTracking()
                .FirstOrDefaultAsync(each => each.Address == email, cancellationToken),
            Suggestion = answer.Suggestion,
        };
    }
}
