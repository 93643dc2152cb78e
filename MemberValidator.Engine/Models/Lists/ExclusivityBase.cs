using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An address or a domain that only one client may add.</summary>
[Index(nameof(Value), IsUnique = true)]
public abstract class ExclusivityBase : EngineRecord
{
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }

    /// <summary>An address, or a domain, which covers its subdomains too.</summary>
    [MaxLength(Lengths.Address)]
    public string Value { get; set; } = "";
}
