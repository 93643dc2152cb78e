using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An address that must not be mailed. Saving one takes its members off their lists.</summary>
// Not unique: the databases disagree about nulls in a unique index, and a repeat does no harm.
[Index(nameof(Email), nameof(ClientId))]
[Index(nameof(ImportId))]
public abstract class SuppressionBase : EngineRecord
{
    /// <summary>Null for a suppression that holds for every client.</summary>
    [BelongsTo(typeof(ClientBase))]
    public long? ClientId { get; set; }

    [MaxLength(Lengths.Address)]
    public string Email { get; set; } = "";

    public SuppressionReason Reason { get; set; }

    /// <summary>Whether the address's owner asked for it, and not staff. An administrator cannot reinstate such a member.</summary>
    public bool ByOwner { get; set; }

    /// <summary>The import that wrote it, and whose undo removes it.</summary>
    public long? ImportId { get; set; }
}

/// <summary>Stored as its number.</summary>
public enum SuppressionReason
{
    Unsubscribed = 0,
    Bounced = 1,
    Complained = 2,
}
