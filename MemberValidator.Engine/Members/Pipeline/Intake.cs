namespace MemberValidator.Members;

/// <summary>How a batch of candidates is coming in.</summary>
/// <param name="ClientId">The client whose list it is.</param>
/// <param name="Channel">Null for a plain save.</param>
internal sealed record Intake(long ClientId, MemberChannel? Channel)
{
    /// <summary>Whether the client has stated that it has the members' permission.</summary>
    public bool Permission { get; init; }

    /// <summary>Set if the client is itself new, and will be saved with its first member.</summary>
    public ClientFacts? UnsavedClient { get; init; }

    /// <summary>Runs only the rules with these names.</summary>
    public IReadOnlySet<string>? Only { get; init; }

    /// <summary>Asks no verifier, and goes by stored verdicts alone.</summary>
    public bool Offline { get; init; }

    /// <summary>Makes no paid call and stores no verdict.</summary>
    public bool DryRun { get; init; }

    /// <summary>An administrator's manual override: no rule runs, and only what the table demands is checked.</summary>
    public bool Overriding { get; init; }

    /// <summary>The address's owner is confirming a signup or an invitation.</summary>
    public bool Confirming { get; init; }

    /// <summary>Set while a member invites a friend.</summary>
    public ReferrerFacts? Referrer { get; init; }

    /// <summary>Whether the members become active, and so use up the limit and reserve their addresses.</summary>
    public bool Activates => Confirming || Channel is not (MemberChannel.Signup or MemberChannel.Referral);

    public bool IsFromOwner => Channel == MemberChannel.Signup;

    /// <summary>Whether a member that the client already has may be taken over, in place of being a clash.</summary>
    public bool Adopts(MemberStatus existing) => Channel switch
    {
        MemberChannel.Admin or MemberChannel.Client => existing == MemberStatus.Pending,
        MemberChannel.Signup => existing != MemberStatus.Active,
        MemberChannel.Referral => Confirming && existing == MemberStatus.Pending,
        _ => false,
    };
}

/// <summary>What the referral rules need to know of the member who invites.</summary>
/// <param name="IsActive">Whether it is an active member of the client.</param>
/// <param name="IsTheFriend">Whether the friend's address leads to its own mailbox.</param>
/// <param name="Name">What the mail would call it.</param>
/// <param name="IsOverLimit">Whether it has used up the day's invitations.</param>
internal sealed record ReferrerFacts(bool IsActive, bool IsTheFriend, string? Name, bool IsOverLimit);
