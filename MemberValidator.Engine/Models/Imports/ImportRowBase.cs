using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A row that an import refused.</summary>
[Index(nameof(ImportId), nameof(Id))]
[Index(nameof(Address))]
public abstract class ImportRowBase : EngineRecord
{
    [BelongsTo(typeof(ImportBase))]
    public long ImportId { get; set; }

    /// <summary>The number that a spreadsheet shows.</summary>
    public int Row { get; set; }

    /// <summary>The cell as it was typed, cut short if it is very long.</summary>
    [MaxLength(Lengths.Sentence)]
    public string Email { get; set; } = "";

    /// <summary>The address in its stored form; null if the cell holds none, and in rows that version 0.1.0 stored.</summary>
    [MaxLength(Lengths.Address)]
    public string? Address { get; set; }

    /// <summary>The address that was probably meant, if this one looks mistyped.</summary>
    [MaxLength(Lengths.Address)]
    public string? Suggestion { get; set; }

    /// <summary>For a row that is held as <c>unclear</c>, the ids of its questions, with spaces between.</summary>
    public string? Questions { get; set; }

    /// <summary>The true code. A client must not be shown <c>spam_trap</c> or <c>exclusive</c>, or their messages.</summary>
    [MaxLength(Lengths.Code)]
    public string Code { get; set; } = "";

    [MaxLength(Lengths.Sentence)]
    public string Message { get; set; } = "";

    /// <summary>The whole row, as a JSON array of strings.</summary>
    public string Cells { get; set; } = "[]";
}
