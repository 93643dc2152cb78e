namespace MemberValidator.Members;

internal enum FactSource
{
    Verdict,
    Client,
    Tally,
    NewerActiveMembers,
    Member,
    Trap,
    Reservation,
    Suppression,
    GlobalSuppression,
    DomainRule,
    RoleRule,
    ErasureKey,
    Erasure,
}

/// <summary>The one shape that every table's facts come back in, so that a single query can fetch them all.</summary>
internal sealed class FactRow
{
    /// <summary>The key of an exclusive client's row.</summary>
    public const string Exclusive = "exclusive";

    /// <summary>The code of a member that belongs to another, exclusive client.</summary>
    public const int OfAnotherClient = -1;

    /// <summary>The code of a client with no member limit.</summary>
    public const int NoLimit = -1;

    public FactSource Source { get; init; }

    public string Key { get; init; } = "";

    public long Id { get; init; }

    public int Code { get; init; }

    public string? Verifier { get; init; }

    public string? Suggestion { get; init; }

    /// <summary>When the fact was learnt.</summary>
    public DateTime? At { get; init; }
}
