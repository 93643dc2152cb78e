using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An address that must not be added.</summary>
// Not unique: the databases disagree about nulls in a unique index, and a repeat does no harm.
[Index(nameof(Email), nameof(ClientId))]
public abstract class SuppressionBase : EngineRecord
{
    /// <summary>Null for a suppression that holds for every client.</summary>
    [BelongsTo(typeof(ClientBase))]
    public long? ClientId { get; set; }

    [MaxLength(Lengths.Address)]
    public string Email { get; set; } = "";

    public SuppressionReason Reason { get; set; }
}

/// <summary>Stored as its number.</summary>
public enum SuppressionReason
{
    Unsubscribed = 0,
    Bounced = 1,
    Complained = 2,
}
