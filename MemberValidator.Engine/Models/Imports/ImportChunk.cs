namespace MemberValidator.Models;

/// <summary>A piece of an upload. Uploads are kept in the database, the one place that every instance can read.</summary>
[EngineTable]
[Index(nameof(ImportId), nameof(Position), IsUnique = true)]
internal class ImportChunk : EngineRecord
{
    [BelongsTo(typeof(ImportBase))]
    public long ImportId { get; set; }

    /// <summary>The offset of the first byte in the file.</summary>
    public long Position { get; set; }

    public byte[] Bytes { get; set; } = [];
}
