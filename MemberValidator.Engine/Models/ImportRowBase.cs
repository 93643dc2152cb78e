namespace MemberValidator.Models;

/// <summary>A row that an import refused.</summary>
public abstract class ImportRowBase : EngineRecord
{
    [BelongsTo(typeof(ImportBase))]
    public long ImportId { get; set; }
}
