using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>One mailed link, and the request that it would confirm.</summary>
[EngineTable]
[Index(nameof(TokenHash), IsUnique = true)]
[Index(nameof(App), nameof(ExpiresAt))]
internal class Confirmation : EngineRecord
{
    [BelongsTo(typeof(MemberBase))]
    public long MemberId { get; set; }

    [MaxLength(Lengths.Code)]
    public string TokenHash { get; set; } = "";

    /// <summary>The app that took the request, and whose callbacks see it purged.</summary>
    [MaxLength(Lengths.App)]
    public string App { get; set; } = "";

    public MemberChannel Channel { get; set; }

    /// <summary>The list that the mail named. A member that is moved, or given another address, has not agreed to that.</summary>
    public long ClientId { get; set; }

    [MaxLength(Lengths.Address)]
    public string Email { get; set; } = "";

    /// <summary>Held here until the owner confirms, since anyone can type a name.</summary>
    [MaxLength(Lengths.PersonName)]
    public string? FirstName { get; set; }

    [MaxLength(Lengths.PersonName)]
    public string? LastName { get; set; }

    [MaxLength(Lengths.Code)]
    public string? Source { get; set; }

    /// <summary>The member's status before the request; null if the request made the member.</summary>
    public MemberStatus? FormerStatus { get; set; }

    /// <summary>An unsubscribed member's <c>UpdatedAt</c> at the request. The link takes back that unsubscribe and no later one.</summary>
    public DateTime? UnsubscribedAsOf { get; set; }

    /// <summary>
    /// The id of this client's newest suppression of the address at the request, or 0. A newer one makes the link expire.
    /// </summary>
    public long LastSuppressionId { get; set; }

    public DateTime ExpiresAt { get; set; }

    /// <summary>When the member confirmed by this link or another, or unsubscribed.</summary>
    public DateTime? UsedAt { get; set; }
}
