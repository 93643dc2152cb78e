using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>Who invited whom. It outlives both members, so that a friend is invited once, ever.</summary>
[Index(nameof(Email), nameof(ClientId), IsUnique = true)]
[Index(nameof(Mailbox), nameof(ClientId))]
[Index(nameof(ReferrerId), nameof(CreatedAt))]
public abstract class ReferralBase : EngineRecord
{
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }

    public long ReferrerId { get; set; }

    /// <summary>The friend's address.</summary>
    [MaxLength(Lengths.Address)]
    public string Email { get; set; } = "";

    /// <summary>The address without its +tag, so that a tag buys no second invitation.</summary>
    [MaxLength(Lengths.Address)]
    public string Mailbox { get; set; } = "";
}
