using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>The owner of one mailing list.</summary>
[Index(nameof(Slug), IsUnique = true)]
public abstract class ClientBase : EditableRecord
{
    [MaxLength(Lengths.ClientName)]
    public string Name { get; set; } = "";

    /// <summary>Names the client in public links. Made from the name if it is left empty.</summary>
    [MaxLength(Lengths.Slug)]
    public string Slug { get; set; } = "";

    /// <summary>While true, no other client can add an address that is an active member here.</summary>
    public bool Exclusive { get; set; }

    /// <summary>The most active members that the client may have; null for no limit.</summary>
    public int? MemberLimit { get; set; }
}
