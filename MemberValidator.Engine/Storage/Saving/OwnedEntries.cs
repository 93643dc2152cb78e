using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>EF tracks an owned type apart from its owner, which stays unchanged. To rules and callbacks they are one record.</summary>
internal static class OwnedEntries
{
    /// <summary>The entries that a save would write, and their owners.</summary>
    public static List<EntityEntry> ChangedRecords(this DbContext db)
    {
        var entries = db.PendingEntries();
        var owners = entries.Where(entry => entry.Metadata.IsOwned()).SelectMany(OwnersOf).Select(link => link.Owner)
            .Where(owner => owner.State == EntityState.Unchanged)
            .DistinctBy(owner => owner.Entity, ReferenceEqualityComparer.Instance);
        entries.AddRange([.. owners]);
        return entries;
    }

    /// <summary>Gives each change the entries of its owned references.</summary>
    public static void Attach(List<EntityEntry> entries, List<TrackedChange> changes)
    {
        var parts = entries.Where(entry => entry.Metadata.IsOwned())
            .SelectMany(
                entry => OwnersOf(entry).Where(link => link.Path is not null),
                (entry, link) => (link.Owner.Entity, Part: new OwnedPart(link.Path!, entry, entry.Kind())))
            .ToLookup(owned => owned.Entity, owned => owned.Part, ReferenceEqualityComparer.Instance);
        foreach (var change in changes) change.Parts = parts[change.Record];
    }

    /// <summary>Each owner, nearest first, with the path down from it. There is no path through a collection.</summary>
    private static IEnumerable<(EntityEntry Owner, string? Path)> OwnersOf(EntityEntry entry)
    {
        string? path = "";
        while (entry.Metadata.FindOwnership() is { } ownership && ValidatingStateManager.PrincipalOf(entry, ownership) is { } owner)
        {
            path = path is not null && ownership.IsUnique ? $"{ownership.PrincipalToDependent?.Name}.{path}" : null;
            yield return (entry = owner, path);
        }
    }
}
