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
}
