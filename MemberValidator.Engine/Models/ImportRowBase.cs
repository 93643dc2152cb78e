using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A row that an import refused.</summary>
[Index(nameof(ImportId), nameof(Id))]
public abstract class ImportRowBase : EngineRecord
{
    [BelongsTo(typeof(ImportBase))]
    public long ImportId { get; set; }

    /// <summary>The number that a spreadsheet shows.</summary>
    public int Row { get; set; }

    /// <summary>The cell as it was typed, cut short if it is very long.</summary>
    [MaxLength(Lengths.Sentence)]
    public string Email { get; set; } = "";

    /// <summary>The true code. A client must not be shown <c>spam_trap</c> or <c>exclusive</c>, or their messages.</summary>
    [MaxLength(Lengths.Code)]
    public string Code { get; set; } = "";

    [MaxLength(Lengths.Sentence)]
    public string Message { get; set; } = "";

    /// <summary>The whole row, as a JSON array of strings.</summary>
    public string Cells { get; set; } = "[]";
}
