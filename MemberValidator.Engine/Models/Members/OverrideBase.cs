using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>Who added a member past the rules, when and why.</summary>
public abstract class OverrideBase : EngineRecord
{
    [BelongsTo(typeof(MemberBase))]
    public long MemberId { get; set; }

    [MaxLength(Lengths.Actor)]
    public string Administrator { get; set; } = "";

    [MaxLength(Lengths.Sentence)]
    public string Reason { get; set; } = "";

    /// <summary>The address that it was made for; null in an override that version 0.1.0 stored.</summary>
    [MaxLength(Lengths.Address)]
    public string? OverriddenEmail { get; set; }

    /// <summary>When it stopped waiving anything, because the address changed or something new was learnt against it.</summary>
    public DateTime? WaiverEndedAt { get; set; }
}
