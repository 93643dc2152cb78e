using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A row that an import added although its address looks mistyped. It is kept for as long as the refused rows are.</summary>
[EngineTable]
[Index(nameof(ImportId), nameof(Id))]
[Index(nameof(Address))]
internal class ImportHint : EngineRecord
{
    [BelongsTo(typeof(ImportBase))]
    public long ImportId { get; set; }

    public int Row { get; set; }

    /// <summary>The member's address, in its stored form.</summary>
    [MaxLength(Lengths.Address)]
    public string Address { get; set; } = "";

    [MaxLength(Lengths.Address)]
    public string Suggestion { get; set; } = "";

    /// <summary>The whole row, as a JSON array of strings.</summary>
    public string Cells { get; set; } = "[]";
}
