using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Storage;

/// <summary>
/// Tunes a connection for one large write, where the host has left SQLite's defaults. Durability is not touched. The driver pools a
/// connection with its pragmas as they are, so each is put back.
/// </summary>
internal sealed class SqliteTuning : IDisposable
{
    // A batch changes about one index page a row. In 2 MB of cache, those are written out and read back many times over.
    // More than this is faster on a large table, but the allocator keeps it for each thread that has written a batch.
    private const long DefaultCache = -2_000;
    private const long WideCache = -8_000;

    // By default the log is copied into the database after every batch, and the next batch changes many of the same pages.
    private const long DefaultCheckpoint = 1_000;
    private const long LateCheckpoint = 16_000;

    private static readonly ConditionalWeakTable<DbConnection, object?> CheckpointingLate = [];

    private readonly DbConnection _connection;
    private readonly bool _widened;

    public SqliteTuning(DbContext db)
    {
        _connection = db.Database.GetDbConnection();
        _widened = Replace(_connection, "cache_size", DefaultCache, WideCache);
        if (Replace(_connection, "wal_autocheckpoint", DefaultCheckpoint, LateCheckpoint))
            CheckpointingLate.AddOrUpdate(_connection, null);
    }

    /// <summary>Puts the checkpoint back as the connection closes. SQLite reads it at the commit, which comes after the write.</summary>
    public static IInterceptor Restorer { get; } = new CheckpointRestorer();

    public void Dispose()
    {
        if (_widened)
            Replace(_connection, "cache_size", WideCache, DefaultCache);
    }

    private static bool Replace(DbConnection connection, string pragma, long from, long to)
    {
        // SQLite's driver gives a new command the connection's open transaction.
        using var command = connection.CreateCommand();
        command.CommandText = $"PRAGMA {pragma}";
        if (command.ExecuteScalar() as long? != from)
            return false;
        command.CommandText = string.Create(CultureInfo.InvariantCulture, $"PRAGMA {pragma} = {to}");
        command.ExecuteNonQuery();
        return true;
    }

    private sealed class CheckpointRestorer : DbConnectionInterceptor
    {
        public override InterceptionResult ConnectionClosing(
            DbConnection connection, ConnectionEventData eventData, InterceptionResult result)
        {
            if (CheckpointingLate.Remove(connection) && connection.State == ConnectionState.Open)
                Replace(connection, "wal_autocheckpoint", LateCheckpoint, DefaultCheckpoint);
            return result;
        }

        public override ValueTask<InterceptionResult> ConnectionClosingAsync(
            DbConnection connection, ConnectionEventData eventData, InterceptionResult result) =>
            new(ConnectionClosing(connection, eventData, result));
    }
}
