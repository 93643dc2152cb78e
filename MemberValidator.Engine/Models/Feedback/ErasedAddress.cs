using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>All that is kept of an erased person: enough to know the address if it comes again, and not enough to read it.</summary>
// The index is not unique: the databases disagree about nulls in a unique index, and a repeat does no harm.
[EngineTable]
[Index(nameof(Hash))]
internal class ErasedAddress : EngineRecord
{
    /// <summary>The purpose of the hash's <see cref="SigningKey"/>, which exists only once somebody has been erased.</summary>
    public const string KeyPurpose = "erased-addresses";

    [MaxLength(Lengths.Code)]
    public string Hash { get; set; } = "";

    /// <summary>Null for every client.</summary>
    [BelongsTo(typeof(ClientBase))]
    public long? ClientId { get; set; }

    /// <summary>Whether the person had complained, and so cannot sign up again.</summary>
    public bool Complained { get; set; }
}
