using System.Collections;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Validation;

/// <summary>
/// A context's unsaved changes, as uniqueness rules need them. A save shares one among all its records, since reading the change
/// tracker for each would take time in the square of their number.
/// </summary>
internal sealed class PendingRecords(DbContext database)
{
    private readonly Dictionary<(object Rule, IEntityType Table), PendingClaims> _claims = [];
    private OrderedDictionary<object, EntityEntry>? _entries;

    private OrderedDictionary<object, EntityEntry> Entries => _entries ??= Read();

    public EntityEntry? Find(object record) => Entries.GetValueOrDefault(record);

    /// <param name="columns">Those that the rule compares. Their values are not used.</param>
    /// <param name="counts">The rule's conditions.</param>
    public PendingClaims ClaimsOf(object rule, IEntityType table, List<ColumnValue> columns, Func<EntityEntry, bool> counts)
    {
        if (!_claims.TryGetValue((rule, table), out var claims))
            _claims[(rule, table)] = claims = new PendingClaims(Entries, table, columns, counts);
        return claims;
    }

    private OrderedDictionary<object, EntityEntry> Read()
    {
        // Listing entries would otherwise compare every tracked record with its snapshot.
        var tracker = database.ChangeTracker;
        var detects = tracker.AutoDetectChangesEnabled;
        tracker.AutoDetectChangesEnabled = false;
        try
        {
            var changed = tracker.Entries().Where(entry => entry.State != EntityState.Unchanged);
            return new(changed.DistinctBy(entry => entry.Entity, ReferenceEqualityComparer.Instance)
                .Select(entry => KeyValuePair.Create(entry.Entity, entry)), ReferenceEqualityComparer.Instance);
        }
        finally
        {
            tracker.AutoDetectChangesEnabled = detects;
        }
    }
}

/// <summary>The values that one table's unsaved changes claim and give up under one uniqueness rule.</summary>
internal sealed class PendingClaims
{
    public static readonly EqualityComparer<object?[]> SameKey = EqualityComparer<object?[]>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals, StructuralComparisons.StructuralEqualityComparer.GetHashCode);

    private readonly OrderedDictionary<object, EntityEntry> _pending;
    private readonly IReadOnlyList<IProperty> _key;
    private readonly Func<EntityEntry, bool> _counts;
    private readonly ILookup<int, EntityEntry> _byValues;
    private readonly Dictionary<object?[], EntityEntry> _storedByKey = new(SameKey);

    public PendingClaims(
        OrderedDictionary<object, EntityEntry> pending, IEntityType table, List<ColumnValue> columns, Func<EntityEntry, bool> counts)
    {
        (_pending, _key, _counts) = (pending, table.FindPrimaryKey()?.Properties ?? [], counts);
        var entries = pending.Values.Where(entry => table.IsAssignableFrom(entry.Metadata)).ToList();
        _byValues = entries.Where(Counts).ToLookup(entry => HashOf(columns, column => entry.Property(column.Property).CurrentValue));
        foreach (var entry in entries.Where(entry => entry.State != EntityState.Added))
            _storedByKey[KeyOf(entry)] = entry;
    }

    /// <summary>How many stored rows are being changed or deleted.</summary>
    public int StoredCount => _storedByKey.Count;

    public object?[] KeyOf(EntityEntry entry) => [.. _key.Select(part => entry.CurrentValues[part])];

    /// <summary>Whether a record ahead of this one in the save has these values. One that is not in the save comes last.</summary>
    public bool IsClaimedBefore(EntityEntry own, List<ColumnValue> wanted) =>
        _byValues[HashOf(wanted, column => column.Value)].FirstOrDefault(entry => Has(entry, wanted)) is { } first
        && (_pending.IndexOf(own.Entity) is not (>= 0 and var place) || _pending.IndexOf(first.Entity) < place);

    /// <summary>Whether the stored row with this key will no longer have these values.</summary>
    public bool GivesUp(object?[] key, List<ColumnValue> wanted) =>
        _storedByKey.TryGetValue(key, out var entry) && !(Counts(entry) && Has(entry, wanted));

    private static int HashOf(List<ColumnValue> columns, Func<ColumnValue, object?> valueOf) =>
        columns.Aggregate(0, (hash, column) => HashCode.Combine(hash, column.HashOf(valueOf(column))));

    private static bool Has(EntityEntry entry, List<ColumnValue> wanted) =>
        wanted.TrueForAll(column => column.Matches(entry.Property(column.Property).CurrentValue));

    private bool Counts(EntityEntry entry) => entry.State != EntityState.Deleted && _counts(entry);
}
