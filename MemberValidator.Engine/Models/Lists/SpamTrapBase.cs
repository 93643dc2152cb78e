using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An address or a domain that no client may mail. Saving one takes its members off their lists.</summary>
[Index(nameof(Value), IsUnique = true)]
public abstract class SpamTrapBase : EngineRecord
{
    /// <summary>An address, which covers it with any +tag too, or a domain, which covers its subdomains.</summary>
    [MaxLength(Lengths.Address)]
    public string Value { get; set; } = "";

    [MaxLength(Lengths.Actor)]
    public string? ReportedBy { get; set; }
}
