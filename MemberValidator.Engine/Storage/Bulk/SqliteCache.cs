using System.Globalization;

namespace MemberValidator.Storage;

internal static class SqliteCache
{
    // A batch changes about one index page a row. Past its 2 MB of cache, SQLite writes those out and reads them back many times over.
    // A larger cache would stay with every pooled connection; pages that are only held back are freed at the commit.
    private const int PagesHeldUntilCommit = 8_000;

    // By default the log is copied into the database after every batch, and the next batch changes many of the same pages.
    private const int PagesBetweenCheckpoints = 16_000;

    /// <summary>Tunes the connection for large writes, unless the host has gone further or opted out. Durability is not touched.</summary>
    public static void Widen(DbContext db)
    {
        Raise(db, "cache_spill", PagesHeldUntilCommit);
        Raise(db, "wal_autocheckpoint", PagesBetweenCheckpoints);
    }

    private static void Raise(DbContext db, string pragma, long wanted)
    {
        using var command = db.CreateCommand($"PRAGMA {pragma}");
        if (command.ExecuteScalar() is not (long current and > 0) || current >= wanted)
            return;
        command.CommandText = string.Create(CultureInfo.InvariantCulture, $"PRAGMA {pragma} = {wanted}");
        command.ExecuteNonQuery();
    }
}
