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

    public MemberStatus Status { get; set => (field, IsStatusAssigned) = (value, true); } = MemberStatus.Active;

    public MemberChannel Channel { get; set => (field, IsChannelAssigned) = (value, true); }

    /// <summary>The import that added the member, which holds the client's statement of permission.</summary>
    public long? ImportId { get; set; }

    // Update() on a detached member marks every column as changed. These tell what the host's code really set since it was loaded or
    // saved; EF itself writes to the fields, past the setters.
    internal bool IsStatusAssigned { get; private set; }

    internal bool IsChannelAssigned { get; private set; }

    internal void ForgetAssignments() => IsStatusAssigned = IsChannelAssigned = false;
}
