using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>The latest verdict on an address, shared by every client and app so that none pays for it twice.</summary>
[Index(nameof(Address), IsUnique = true)]
public abstract class EmailAddressBase : EditableRecord
{
    [MaxLength(Lengths.Address)]
    public string Address { get; set; } = "";

    public Verdict Verdict { get; set; }

    /// <summary>The name of the verifier that gave the verdict; null if none has been asked.</summary>
    [MaxLength(Lengths.Code)]
    public string? Verifier { get; set; }

    public DateTime? VerifiedAt { get; set; }

    /// <summary>The verifier's correction, as a whole address.</summary>
    [MaxLength(Lengths.Address)]
    public string? Suggestion { get; set; }

    /// <summary>How many checks in a row have ended without a verdict.</summary>
    public int FailedChecks { get; set; }

    /// <summary>The sweep leaves the address alone until then.</summary>
    public DateTime? RetryAt { get; set; }
}
