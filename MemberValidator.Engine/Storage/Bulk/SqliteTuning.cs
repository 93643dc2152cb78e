using System.Globalization;

namespace MemberValidator.Storage;

/// <summary>Tunes a connection for one large write, where the host has left SQLite's defaults. Durability is not touched.</summary>
internal sealed class SqliteTuning : IDisposable
{
    // A batch changes about one index page a row. In 2 MB of cache, those are written out and read back many times over.
    // More than this is faster on a large table, but the allocator keeps it for each thread that has written a batch.
    private const long DefaultCache = -2_000;
    private const long WideCache = -8_000;

    // By default the log is copied into the database after every batch, and the next batch changes many of the same pages.
    private const long DefaultCheckpoint = 1_000;
    private const long LateCheckpoint = 16_000;

    private readonly DbContext _db;
    private readonly bool _widened;

    public SqliteTuning(DbContext db)
    {
        _db = db;
        _widened = Replace("cache_size", DefaultCache, WideCache);
        Replace("wal_autocheckpoint", DefaultCheckpoint, LateCheckpoint);
    }

    /// <summary>Narrows the cache again, or every pooled connection would come to hold a wide one.</summary>
    public void Dispose()
    {
        if (_widened)
            Replace("cache_size", WideCache, DefaultCache);
    }

    private bool Replace(string pragma, long from, long to)
    {
        using var command = _db.CreateCommand($"PRAGMA {pragma}");
        if (command.ExecuteScalar() as long? != from)
            return false;
        command.CommandText = string.Create(CultureInfo.InvariantCulture, $"PRAGMA {pragma} = {to}");
        command.ExecuteNonQuery();
        return true;
    }
}
