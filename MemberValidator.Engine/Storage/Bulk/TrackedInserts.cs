using System.Data.Common;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;

namespace MemberValidator.Storage;

/// <summary>
/// Stands in for EF's INSERT statements at the bottom of a save. The records stay tracked and get their ids, so rules, callbacks and
/// a host's SaveChanges interceptors see an ordinary save.
/// </summary>
internal static class TrackedInserts
{
    // Below this, EF's own statements take fewer round trips and no more time.
    private const int FewestRecords = 50;

    /// <summary>Inserts the models that it can, and returns the entries that are left for EF.</summary>
    public static async Task<IList<IUpdateEntry>> WriteAsync(DbContext db, IList<IUpdateEntry> entries, CancellationToken cancellationToken)
    {
        // An insert may have to wait for an update or a delete, and only EF knows that order.
        if (entries.Count < FewestRecords || !BulkWriter.IsPossible(db) || entries.Any(entry => entry.EntityState != EntityState.Added))
            return entries;

        var byModel = entries.ToLookup(entry => entry.EntityType);
        var written = new HashSet<IEntityType>();
        foreach (var group in byModel)
        {
            var needsAnother = group.Key.GetForeignKeys()
                .Any(key => byModel.Any(other => key.PrincipalEntityType.IsAssignableFrom(other.Key)));
            if (!needsAnother && await TryInsertAsync(db, group.Key, [.. group], cancellationToken))
                written.Add(group.Key);
        }

        return [.. entries.Where(entry => !written.Contains(entry.EntityType))];
    }

    private static async Task<bool> TryInsertAsync(
        DbContext db, IEntityType model, List<IUpdateEntry> entries, CancellationToken cancellationToken)
    {
        if (entries.Count < FewestRecords || BulkTable.Of(db, model) is not { } table || OnlyGeneratedValue(model, entries) is not { } key)
            return false;

        var records = entries.ConvertAll(entry => entry.ToEntityEntry().Entity);
        try
        {
            var ids = db.UsesPostgreSql()
                ? await PostgreSqlBulk.TryCopyWithIdsAsync(db, table, records, cancellationToken)
                : SqliteBulk.Insert(db, table, records, cancellationToken);
            foreach (var (entry, id) in entries.Zip(ids ?? []))
                entry.SetStoreGeneratedValue(key, id);
            return ids is not null;
        }
        catch (DbException error)
        {
            throw new DbUpdateException($"New records of {model.DisplayName()} could not be saved. See the inner exception.", error);
        }
    }

    /// <summary>The key, if it is a number that the database counts up, and every other value is in the records themselves.</summary>
    private static IProperty? OnlyGeneratedValue(IEntityType model, List<IUpdateEntry> entries)
    {
        if (model.FindPrimaryKey()?.Properties is not [var key] || key.ClrType != typeof(long) || key.GetDefaultValueSql() is not null
            || key.GetBeforeSaveBehavior() != PropertySaveBehavior.Save || key.GetTypeMapping().Converter is not null
            || model.GetProperties().Any(property => property.IsShadowProperty()))
        {
            return null;
        }

        var generated = model.GetProperties().Where(each => each != key && each.ValueGenerated != ValueGenerated.Never).ToList();
        var keyInRecord = key.GetGetter();
        return entries.TrueForAll(entry =>
            entry.HasTemporaryValue(key) && keyInRecord.HasSentinelValue(entry.ToEntityEntry().Entity)
            && !generated.Exists(entry.IsStoreGenerated)) ? key : null;
    }
}
