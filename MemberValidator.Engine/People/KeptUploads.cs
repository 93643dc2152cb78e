using MemberValidator.Imports;
using MemberValidator.Imports.Reading;
using MemberValidator.Imports.Running;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.People;

/// <summary>The files of drafts and of imports that have not ended. A row cannot be taken out of one, so the whole file goes.</summary>
[Scoped]
internal sealed class KeptUploads(EngineDatabase database, UploadStore store, ImportLeases leases, IOptions<ImportOptions> options)
{
    private DbContext Db => database.Context;

    /// <summary>The imports whose file holds the address, on any sheet and in any cell.</summary>
    public async Task<long[]> FindAsync(Person person, CancellationToken cancellationToken)
    {
        var chunks = Db.Query<ImportChunk>();
        var kept = await Db.Query<ImportBase>().IgnoreQueryFilters().AsNoTracking()
            .Where(import => (person.ClientId == null || import.ClientId == person.ClientId)
                && chunks.Any(chunk => chunk.ImportId == import.Id))
            .ToListAsync(cancellationToken);

        List<long> ids = [];
        foreach (var import in kept)
        {
            if (await MentionsAsync(import, person, cancellationToken))
                ids.Add(import.Id);
        }

        return [.. ids];
    }

    /// <summary>Cancels the imports and deletes their files. Call it inside a transaction.</summary>
    public async Task DiscardAsync(long[] importIds, CancellationToken cancellationToken)
    {
        var imports = Db.Query<ImportBase>().IgnoreQueryFilters().WhereIn(Db, import => import.Id, importIds);
        foreach (var import in await imports.AsNoTracking().ToListAsync(cancellationToken))
        {
            await leases.CancelAsync(import, cancellationToken);
            await store.DeleteAsync(import.Id, cancellationToken);
        }

        // A dry run that has ended can no longer be imported.
        await imports.ExecuteUpdateAsync(set => set.SetProperty(import => import.UploadKeptUntil, (DateTime?)null), cancellationToken);
    }

    private async Task<bool> MentionsAsync(ImportBase import, Person person, CancellationToken cancellationToken)
    {
        try
        {
            await using var file = await store.OpenAsync(import, cancellationToken);
            return Mentions(file, person, new ReadingContext(ImportRequest.Of(import).Choices, options.Value, cancellationToken));
        }
        catch (UnreadableFileException)
        {
            // The import has ended meanwhile, and its file has gone.
            return false;
        }
    }

    private static bool Mentions(Stream file, Person person, ReadingContext context)
    {
        try
        {
            using var upload = OpenedUpload.Open(file, context);
            return upload.Tables.SelectMany(table => table.Rows).Any(row => person.IsMentionedIn(row.Cells));
        }
        catch (UnreadableFileException)
        {
            // A file that cannot be imported as it stands is kept all the same, until somebody chooses how to read it.
            file.Position = 0;
            using var text = new StreamReader(file, leaveOpen: true);
            while (text.ReadLine() is { } line)
            {
                if (person.IsMentionedIn(line))
                    return true;
            }

            return false;
        }
    }
}
