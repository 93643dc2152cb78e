using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Members;

/// <summary>Trims a client's name, and gives a client with no slug one that is free.</summary>
[Scoped]
internal sealed class ClientPreparer : IValidationPreparer
{
    public bool NeedsTransaction(EntityEntry entry) => entry.Entity is ClientBase client && string.IsNullOrWhiteSpace(client.Slug);

    public async Task PrepareAsync(DbContext db, IReadOnlyList<TrackedChange> changes, CancellationToken cancellationToken)
    {
        var clients = changes.Where(change => change.Record is ClientBase).ToList();
        var inThisSave = clients.Select(change => ((ClientBase)change.Record).Slug).ToHashSet();
        foreach (var change in clients)
        {
            var client = (ClientBase)change.Record;
            client.Name = client.Name?.Trim() ?? "";
            if (string.IsNullOrWhiteSpace(client.Slug) && client.Name.Length > 0)
                client.Slug = await FreeSlugAsync(db, Slugs.From(client.Name), inThisSave, cancellationToken);
            change.Entry.DetectChanges();
        }
    }

    private static async Task<string> FreeSlugAsync(DbContext db, string stem, HashSet<string> used, CancellationToken cancellationToken)
    {
        // Two clients with one name may be saved at once. This lock makes the second wait, and so see the first one's slug.
        await db.LockReservationsAsync(cancellationToken);
        used.UnionWith(await db.Query<ClientBase>().IgnoreQueryFilters()
            .Select(client => client.Slug).Where(slug => slug.StartsWith(stem)).ToListAsync(cancellationToken));

        var slug = stem;
        for (var number = 2; !used.Add(slug); number++)
            slug = $"{stem}-{number}";
        return slug;
    }
}
