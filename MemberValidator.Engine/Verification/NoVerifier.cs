using MemberValidator.Models;

namespace MemberValidator.Verification;

internal sealed class NoVerifier : IEmailVerifier
{
    public string Name => VerifierNames.None;

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
        Task.FromResult(new VerifierAnswer(Verdict.Unknown));
}
