using MemberValidator.Models;

namespace MemberValidator.Verification;

/// <summary>What the EmailAddress table holds on an address. The default is no row.</summary>
internal readonly record struct StoredVerdict(Verdict Verdict, string? Verifier, DateTime? VerifiedAt, string? Suggestion)
{
    public static StoredVerdict Of(EmailAddressBase row) => new(row.Verdict, row.Verifier, row.VerifiedAt, row.Suggestion);
}
