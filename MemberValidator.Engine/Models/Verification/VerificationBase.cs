using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>One answer from a verifier.</summary>
[Index(nameof(Address))]
public abstract class VerificationBase : EngineRecord
{
    [MaxLength(Lengths.Address)]
    public string Address { get; set; } = "";

    [MaxLength(Lengths.Code)]
    public string Verifier { get; set; } = "";

    public Verdict Verdict { get; set; }

    /// <summary>The answer in the verifier's own terms.</summary>
    [MaxLength(Lengths.Code)]
    public string? RawCode { get; set; }
}
