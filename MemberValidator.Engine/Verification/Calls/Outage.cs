using MemberValidator.Models;

namespace MemberValidator.Verification;

/// <summary>Unknown answers that tell of the verifier, not of the address. The raw code carries that through decorators.</summary>
internal static class Outage
{
    private const string Prefix = "outage:";

    public static readonly VerifierAnswer Timeout = Of("timeout");
    public static readonly VerifierAnswer KeyRefused = Of("key_refused");
    public static readonly VerifierAnswer RateLimited = Of("rate_limited");
    public static readonly VerifierAnswer Unreachable = Of("unreachable");
    public static readonly VerifierAnswer Unreadable = Of("unreadable");
    public static readonly VerifierAnswer Threw = Of("exception");

    /// <summary>No call was made, because the circuit breaker is open.</summary>
    public static readonly VerifierAnswer Paused = Of("paused");

    public static VerifierAnswer Of(string cause) => new(Verdict.Unknown, Prefix + cause);

    public static bool IsOutage(this VerifierAnswer answer) =>
        answer.Verdict == Verdict.Unknown && answer.RawCode?.StartsWith(Prefix, StringComparison.Ordinal) == true;
}
