using MemberValidator.Addresses;
using MemberValidator.Models;

namespace MemberValidator.Verification;

/// <summary>An answer about one address, made fit to store and show. Several callers may hold the same one.</summary>
internal sealed class VerifierResult
{
    public const int MaxTextLength = 64;

    private int _claimed;

    public VerifierResult(string email, string verifier, VerifierAnswer answer, DateTime at)
    {
        var suggestion = answer.Suggestion is { } text && AddressParser.Parse(text) is { IsValid: true } parsed ? parsed.Email : null;
        (Email, Verifier, At) = (email, Plain(verifier), at);
        Answer = new(answer.Verdict, answer.RawCode is { } code ? Plain(code) : null, suggestion == email ? null : suggestion);
    }

    public string Email { get; }

    public string Verifier { get; }

    public VerifierAnswer Answer { get; }

    public DateTime At { get; }

    /// <summary>A host's decorator passed the address on to the None verifier, so nothing was asked or learnt.</summary>
    public bool IsFromNobody => Verifier == VerifierNames.None && Answer is { Verdict: Verdict.Unknown, RawCode: null, Suggestion: null };

    /// <summary>True for the first caller only, who records the call.</summary>
    public bool Claim() => Interlocked.Exchange(ref _claimed, 1) == 0;

    public static string Plain(string text) => text.Length <= MaxTextLength && !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        ? text
        : string.Concat(text.Take(MaxTextLength).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter));
}
