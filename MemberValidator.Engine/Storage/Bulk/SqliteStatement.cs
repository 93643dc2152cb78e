using System.Data.Common;
using System.Globalization;
using SQLitePCL;

namespace MemberValidator.Storage;

/// <summary>
/// A prepared statement on SQLite's own API, in the context's open transaction. The driver binds every parameter again for each run,
/// which costs as much as an insert; here a parameter keeps its value until it is given another.
/// </summary>
internal sealed class SqliteStatement : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private readonly DbCommand _echo;

    public SqliteStatement(DbContext db, string sql)
    {
        _database = HandleOf(db.Database.GetDbConnection())!;
        ThrowUnless(raw.SQLITE_OK, raw.sqlite3_prepare_v2(_database, sql, out _statement));
        _echo = db.CreateCommand("SELECT @value");
        _echo.AddParameter("@value", null);
    }

    public long LastInsertedId => raw.sqlite3_last_insert_rowid(_database);

    /// <summary>False for a connection that a profiler has wrapped.</summary>
    public static bool Supports(DbConnection connection) => HandleOf(connection) is not null;

    /// <param name="number">The parameter's place, from 1.</param>
    /// <param name="value">Is stored as the driver would store it.</param>
    public void Bind(int number, object? value) => ThrowUnless(raw.SQLITE_OK, AsStored(value) switch
    {
        string text => raw.sqlite3_bind_text(_statement, number, text),
        long whole => raw.sqlite3_bind_int64(_statement, number, whole),
        double real => raw.sqlite3_bind_double(_statement, number, real),
        byte[] bytes => raw.sqlite3_bind_blob(_statement, number, bytes),
        _ => raw.sqlite3_bind_null(_statement, number),
    });

    public void Run()
    {
        ThrowUnless(raw.SQLITE_DONE, raw.sqlite3_step(_statement));
        raw.sqlite3_reset(_statement);
    }

    public void Dispose()
    {
        _statement.Dispose();
        _echo.Dispose();
    }

    // By name, so that a host on another database does not have to ship the driver.
    private static sqlite3? HandleOf(DbConnection connection) =>
        connection.GetType().GetProperty("Handle")?.GetValue(connection) as sqlite3;

    private object? AsStored(object? value)
    {
        if (value is null or string or long or byte[])
            return value;
        if (value is int number)
            return (long)number;
        if (value is DateTime time)
            return time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

        // The driver has formats of its own for decimals, GUIDs and the rest, so it is asked.
        _echo.Parameters[0].Value = value;
        return _echo.ExecuteScalar();
    }

    // The driver's own exception, which is what hosts and DatabaseErrors know.
    private void ThrowUnless(int expected, int result)
    {
        if (result == expected)
            return;
        var exception = Type.GetType("Microsoft.Data.Sqlite.SqliteException, Microsoft.Data.Sqlite", throwOnError: true)!;
        exception.GetMethod("ThrowExceptionForRC")!.CreateDelegate<Action<int, sqlite3>>()(result, _database);
    }
}
