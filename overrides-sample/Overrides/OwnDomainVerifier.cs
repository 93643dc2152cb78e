using MemberValidator.Models;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace OverridesSample.Overrides;

/// <summary>Pays for no check of the company's own addresses. The scan wraps it around whichever verifier the settings name.</summary>
public sealed class OwnDomainVerifier(IEmailVerifier inner, IOptions<GazetteOptions> gazette) : IEmailVerifier
{
    public string Name => inner.Name;

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
        gazette.Value.OwnDomains.Contains(email.Split('@')[^1])
            ? Task.FromResult(new VerifierAnswer(Verdict.Deliverable, RawCode: "own_domain"))
            : inner.VerifyAsync(email, cancellationToken);
}
