using MemberValidator.Models;

namespace MemberValidator.Verification;

/// <summary>What a verifier said about one address.</summary>
/// <param name="Verdict">The answer in the engine's terms.</param>
/// <param name="RawCode">The answer in the verifier's own terms, or why there was none.</param>
/// <param name="Suggestion">A whole address that was probably meant.</param>
public sealed record VerifierAnswer(Verdict Verdict, string? RawCode = null, string? Suggestion = null);
