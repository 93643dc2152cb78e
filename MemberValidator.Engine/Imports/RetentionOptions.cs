namespace MemberValidator.Imports;

/// <summary>The settings under <c>MemberValidator:Retention</c>: how long personal data that is only a record is kept.</summary>
public sealed class RetentionOptions
{
    /// <summary>How long an import's refused rows outlast its end. With null, the default, they are kept for ever.</summary>
    public TimeSpan? RefusedRows { get; set; }

    /// <summary>How long the refused rows of a dry run are kept. It is fixed as each one starts. A week by default.</summary>
    public TimeSpan DryRunRows { get; set; } = TimeSpan.FromDays(7);

    /// <summary>How long each answer of a verifier is kept. With null, the default, for ever. An address's latest verdict stays.</summary>
    public TimeSpan? Verifications { get; set; }
}
