namespace MemberValidator.Members;

/// <summary>The one shape that every table's facts come back in, so that a single query can fetch them all.</summary>
internal sealed class FactRow
{
    public const string Exclusive = "exclusive";
    public const int OfAnotherClient = -1;

    public required int Source { get; init; }

    public required string Key { get; init; }

    public required long Number { get; init; }

    public required int Code { get; init; }

    public required string? Verifier { get; init; }

    public required string? Suggestion { get; init; }

    public required DateTime? At { get; init; }
}

internal static class FactSource
{
    public const int Verdict = 0;
    public const int Client = 1;
    public const int ActiveMembers = 2;
    public const int Member = 3;
    public const int Trap = 4;
    public const int Reservation = 5;
    public const int Suppression = 6;
    public const int DomainRule = 7;
    public const int RoleRule = 8;
}
