using MemberValidator.Imports.Reading;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Imports;

/// <summary>Keeps uploads in the database, a few megabytes to a transaction so that other writers get their turn.</summary>
[Scoped]
internal sealed class UploadStore(EngineDatabase database, BatchInserter inserter)
{
    // Under the size at which .NET puts an array on the large object heap.
    private const int ChunkBytes = 80_000;
    private const int ChunksAtOnce = 50;

    private DbContext Db => database.Context;

    public async Task SaveAsync(long importId, Stream file, CancellationToken cancellationToken)
    {
        for (file.Position = 0; file.Position < file.Length;)
        {
            var pieces = new List<(long Position, byte[] Bytes)>();
            while (pieces.Count < ChunksAtOnce && file.Position < file.Length)
            {
                pieces.Add((file.Position, new byte[Math.Min(ChunkBytes, file.Length - file.Position)]));
                await file.ReadExactlyAsync(pieces[^1].Bytes, cancellationToken);
            }
            ImportChunk Chunk((long Position, byte[] Bytes) piece) =>
                new() { ImportId = importId, Position = piece.Position, Bytes = piece.Bytes };
            await Db.InTransactionAsync(() => inserter.InsertAsync(pieces.ConvertAll(Chunk), cancellationToken), cancellationToken);
        }
    }

    /// <summary>A local, seekable copy, which the caller disposes of.</summary>
    public async Task<Stream> OpenAsync(ImportBase import, CancellationToken cancellationToken)
    {
        var file = ScratchFile.Create();
        try
        {
            while (file.Position < import.FileSize)
            {
                var from = file.Position;
                var chunks = await Of(import.Id).Where(chunk => chunk.Position >= from).OrderBy(chunk => chunk.Position)
                    .Select(chunk => chunk.Bytes).Take(ChunksAtOnce).ToListAsync(cancellationToken);
                if (chunks.Count == 0)
                    throw new UnreadableFileException("upload_gone");
                chunks.ForEach(bytes => file.Write(bytes));
            }
            return file;
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    /// <summary>Call it inside a transaction.</summary>
    public Task MoveAsync(long fromId, long toId, CancellationToken cancellationToken) =>
        Of(fromId).ExecuteUpdateAsync(set => set.SetProperty(chunk => chunk.ImportId, toId), cancellationToken);

    /// <summary>Call it inside a transaction.</summary>
    public Task DeleteAsync(long importId, CancellationToken cancellationToken) => Of(importId).ExecuteDeleteAsync(cancellationToken);

    private IQueryable<ImportChunk> Of(long importId) => Db.Query<ImportChunk>().Where(chunk => chunk.ImportId == importId);
}
