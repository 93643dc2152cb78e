using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A secret that every app on the database signs with, so that each honours the others' links.</summary>
[EngineTable]
internal class SigningKey
{
    [Key]
    [MaxLength(Lengths.Code)]
    public string Purpose { get; set; } = "";

    /// <summary>32 random bytes, in hex.</summary>
    [MaxLength(Lengths.Code)]
    public string Secret { get; set; } = "";
}
