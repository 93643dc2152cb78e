using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>One address on one client's list.</summary>
// The address comes first, so one look-up finds both this client's member and another's reservation.
[Index(nameof(Email), nameof(ClientId), IsUnique = true)]
// Pages a client's list in id order, and counts its active members without reading the table.
[Index(nameof(ClientId), nameof(Id), nameof(Status))]
public abstract class MemberBase : EditableRecord
{
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }

    /// <summary>Lower case with an ASCII domain, once saved.</summary>
    [MaxLength(Lengths.Address)]
    public string Email { get; set; } = "";

    [MaxLength(Lengths.PersonName)]
    public string? FirstName { get; set; }

    [MaxLength(Lengths.PersonName)]
    public string? LastName { get; set; }

    /// <summary>The names that are known, with a space between them. Works in queries too.</summary>
    public string FullName => $"{FirstName} {LastName}".Trim();

    public MemberStatus Status { get; set; } = MemberStatus.Active;

    public MemberChannel Channel { get; set; }

    /// <summary>The import that added the member, which holds the client's statement of permission.</summary>
    public long? ImportId { get; set; }
}
