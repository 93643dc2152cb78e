using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An address or a domain that no client may add.</summary>
[Index(nameof(Value), IsUnique = true)]
public abstract class SpamTrapBase : EngineRecord
{
    /// <summary>An address, or a domain, which covers its subdomains too.</summary>
    [MaxLength(Lengths.Address)]
    public string Value { get; set; } = "";

    [MaxLength(Lengths.Actor)]
    public string? ReportedBy { get; set; }
}
