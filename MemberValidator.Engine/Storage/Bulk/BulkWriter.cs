using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Storage;

/// <summary>Inserts past EF's change tracker, when that stores the same rows and no code of the host's would miss them.</summary>
[Scoped]
internal sealed class BulkWriter(EngineDatabase database, CallbackRunner callbacks, TimeProvider clock)
{
    public static bool IsPossible(DbContext db) => db.Database.CurrentTransaction is not null
        && ((db.UsesSqlite() && SqliteStatement.Supports(db.Database.GetDbConnection()))
            || (db.UsesPostgreSql() && NpgsqlImporter.Supports(db.Database.GetDbConnection())));

    /// <summary>False, with nothing written, if the records must go through SaveChanges.</summary>
    public async Task<bool> TryInsertAsync<T>(IReadOnlyList<T> records, CancellationToken cancellationToken)
        where T : EngineRecord
    {
        var db = database.Context;
        if (records.Count < 2 || !IsPossible(db))
            return false;

        var model = db.EntityTypeOf<T>();
        if (callbacks.HasCallbacks(model.ClrType) || SaveObservers.Any(db) || db.ChangeTracker.HasChanges()
            || BulkTable.Of(db, model) is not { } table || records.Any(table.HasRelated))
        {
            return false;
        }

        var now = clock.GetUtcNow().UtcDateTime;
        foreach (var record in records)
            record.StampAsNew(now);
        if (db.UsesPostgreSql())
            return await PostgreSqlBulk.TryCopyAsync(db, table, records, cancellationToken);
        SqliteBulk.Insert(db, table, records, cancellationToken);
        return true;
    }
}
