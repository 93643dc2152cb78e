using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>Gives the verifier's view of one address, for no client in particular.</summary>
public interface ISpotChecker
{
    /// <summary>A known trap or a fresh stored verdict costs no call. To anyone but an administrator, a trap is undeliverable.</summary>
    Task<SpotCheckResult> SpotCheckAsync(string? email, CancellationToken cancellationToken = default);
}

[Scoped]
internal sealed class SpotChecker(
    EngineDatabase database, VerdictService verdicts, ICurrentActor currentActor, IRecordValidator validator,
    IOptions<AddressOptions> options)
    : ISpotChecker
{
    public async Task<SpotCheckResult> SpotCheckAsync(string? email, CancellationToken cancellationToken)
    {
        var errors = validator.NewErrors(new MemberParams { Email = email });
        var address = AddressParser.Parse(email, options.Value.AllowUnicodeLocalPart);
        if (!address.IsValid)
        {
            errors.AddAddressFault(nameof(MemberParams.Email), address.Fault);
            return new SpotCheckResult(null, Verdict.Undeliverable, null, errors);
        }

        var answer = await AnswerAsync(address.Email, cancellationToken);
        var hidesTrap = answer.Verdict == Verdict.SpamTrap
            && Disclosure.AudienceOf(await currentActor.GetAsync()) != Audience.Administrator;
        var suggestion = answer.Suggestion ?? TypoHints.Suggest(address.Email);
        return new SpotCheckResult(address.Email, hidesTrap ? Verdict.Undeliverable : answer.Verdict, suggestion, errors);
    }

    private async Task<VerifierAnswer> AnswerAsync(string email, CancellationToken cancellationToken)
    {
        var facts = await FactQuery.LoadAsync(database.Context, clientId: 0, [email], new UnsavedFacts(), cancellationToken);
        if (facts.IsTrap(email))
            return new VerifierAnswer(Verdict.SpamTrap);
        if (facts.VerdictOn(email) is not { } stored || !verdicts.IsFresh(stored))
            return (await verdicts.CheckAsync([email], CheckMode.Normal, cancellationToken))[email];

        verdicts.Reused(1);
        return new VerifierAnswer(stored.Verdict, Suggestion: stored.Suggestion);
    }
}
