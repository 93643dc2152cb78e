namespace MemberValidator.Models;

/// <summary>An upload and its progress.</summary>
public abstract class ImportBase : EditableRecord
{
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }
}
