namespace MemberValidator.Verification;

internal static class VerifierNames
{
    public const string Dns = nameof(VerifierProvider.Dns);
    public const string None = nameof(VerifierProvider.None);

    /// <summary>Whether the verifier looks at the mailbox itself, which is taken to cost money.</summary>
    public static bool IsPaid(string? name) => name is not (null or Dns or None);
}
