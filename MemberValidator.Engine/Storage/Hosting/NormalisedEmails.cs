namespace MemberValidator.Storage;

/// <summary>What <c>NormaliseStoredEmailsAsync</c> did.</summary>
/// <param name="Changed">How many addresses it rewrote.</param>
/// <param name="Repeats">The ids of members left as they were, because another member of their client has the same address.</param>
/// <param name="Malformed">The ids of members left as they were, because what they hold is no address.</param>
public sealed record NormalisedEmails(int Changed, IReadOnlyList<long> Repeats, IReadOnlyList<long> Malformed);
