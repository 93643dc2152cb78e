using MemberValidator.Models;

namespace MemberValidator.OptIn;

/// <summary>All that a refer-a-friend form may set. Safe to bind.</summary>
public sealed class Invitation
{
    /// <summary>The friend's address.</summary>
    public string? Email { get; set; }

    public string? FirstName { get; set; }

    public string? LastName { get; set; }

    /// <summary>What the mail calls the member who invites. That member's own name by default.</summary>
    public string? ReferrerName { get; set; }
}

/// <summary>The active member that a referral link belongs to, and its client. Neither is tracked.</summary>
public sealed class Referrer
{
    internal Referrer(MemberBase member, ClientBase client) => (Member, Client) = (member, client);

    public MemberBase Member { get; }

    public ClientBase Client { get; }
}
