using MemberValidator.Models;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

internal readonly record struct StoredVerdict(Verdict Verdict, string? Verifier, DateTime? VerifiedAt, string? Suggestion);

internal enum CheckMode
{
    Normal,
    DryRun,
    Afresh,
}

[Scoped]
internal sealed class VerdictService(IEmailVerifier verifier, IOptions<VerifierOptions> options, TimeProvider clock)
{
    public bool IsOff => verifier is NoVerifier;

    public bool IsPaid => !IsOff && verifier.Name != nameof(VerifierProvider.Dns);

    public bool IsFresh(StoredVerdict stored) =>
        stored.Verdict != Verdict.Unknown && stored.VerifiedAt > clock.GetUtcNow().UtcDateTime - options.Value.MaxAge;

    public void Reused(int count) => _ = count;

    public async Task<IReadOnlyDictionary<string, VerifierAnswer>> CheckAsync(IReadOnlyList<string> emails, CheckMode mode, CancellationToken ct)
    {
        var answers = new Dictionary<string, VerifierAnswer>();
        foreach (var email in emails)
            answers[email] = await verifier.VerifyAsync(email, ct);
        return answers;
    }
}
