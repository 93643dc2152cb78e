namespace MemberValidator.Models;

/// <summary>A verifier's view of an address. Stored as its number.</summary>
public enum Verdict
{
    /// <summary>Nobody could tell. Never a refusal by default, and retried later.</summary>
    Unknown = 0,
    Deliverable = 1,

    /// <summary>The domain takes mail, but the mailbox is not confirmed.</summary>
    Risky = 2,
    Undeliverable = 3,
    SpamTrap = 4,
}

internal static class Verdicts
{
    public static bool IsBad(this Verdict verdict) => verdict is Verdict.Undeliverable or Verdict.SpamTrap;

    public static bool IsGood(this Verdict verdict) => verdict is Verdict.Deliverable or Verdict.Risky;
}
