using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>An operator's block or allow of a domain or a role name. An allow wins over a block of the same kind.</summary>
[Index(nameof(Kind), nameof(Value))]
public abstract class AddressRuleBase : EngineRecord
{
    /// <summary>Null for a rule that holds for every client.</summary>
    [BelongsTo(typeof(ClientBase))]
    public long? ClientId { get; set; }

    public AddressRuleKind Kind { get; set; }

    /// <summary>A domain, which covers its subdomains too, or the part before the @.</summary>
    [MaxLength(Lengths.Address)]
    public string Value { get; set; } = "";

    /// <summary>True allows; false blocks.</summary>
    public bool Allows { get; set; }
}

/// <summary>Stored as its number.</summary>
public enum AddressRuleKind
{
    Domain = 0,
    RoleName = 1,
}
