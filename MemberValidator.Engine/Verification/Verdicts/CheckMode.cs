namespace MemberValidator.Verification;

internal enum CheckMode
{
    Normal,

    /// <summary>Makes no paid call, and stores nothing.</summary>
    DryRun,

    /// <summary>Asks again, whatever is stored or remembered.</summary>
    Afresh,
}
