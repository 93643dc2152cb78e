using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

internal static class PendingEntryExtensions
{
    /// <summary>The entries that a save would write.</summary>
    public static List<EntityEntry> PendingEntries(this DbContext db) =>
        [.. db.ChangeTracker.Entries().Where(entry => entry.State is EntityState.Added or EntityState.Modified or EntityState.Deleted)];

    public static ChangeKind Kind(this EntityEntry entry) => entry.State switch
    {
        EntityState.Added => ChangeKind.Create,
        EntityState.Deleted => ChangeKind.Delete,
        _ => ChangeKind.Update,
    };

    /// <summary>Forgets an entry's pending change: a new record is detached, and any other gets its stored values back.</summary>
    public static void Discard(this EntityEntry entry)
    {
        if (entry.State is EntityState.Added or EntityState.Detached)
        {
            var keys = entry.Properties.Where(property => property.IsTemporary).ToList();
            entry.State = EntityState.Detached;
            foreach (var key in keys)
                key.CurrentValue = key.Metadata.Sentinel;
        }
        else
        {
            entry.CurrentValues.SetValues(entry.OriginalValues);
            entry.State = EntityState.Unchanged;
        }
    }

    /// <summary>Whether the save in hand gives the property its first value or a different one.</summary>
    public static bool IsNewOrChanged(this EntityEntry entry, string property) =>
        entry.State is EntityState.Added or EntityState.Detached || entry.Property(property).IsModified;
}
