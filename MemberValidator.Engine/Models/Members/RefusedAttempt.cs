using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>One attempt to add an address that was refused. It is kept for a few days, so that support can say why.</summary>
[EngineTable]
[Index(nameof(CreatedAt))]
[Index(nameof(Email))]
internal class RefusedAttempt : EngineRecord
{
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }

    public MemberChannel Channel { get; set; }

    /// <summary>The stored form, or as much of what was typed as fits. Null for an address that has been erased.</summary>
    [MaxLength(Lengths.Address)]
    public string? Email { get; set; }

    [MaxLength(Lengths.Code)]
    public string Code { get; set; } = "";
}
