namespace MemberValidator.Verification;

/// <summary>The verifiers that come with the engine.</summary>
public enum VerifierProvider
{
    /// <summary>Asks DNS whether the domain takes mail. Free, and cannot confirm a mailbox.</summary>
    Dns,
    AtData,
    FreshAddress,

    /// <summary>Asks nobody: every address is unknown.</summary>
    None,
}
