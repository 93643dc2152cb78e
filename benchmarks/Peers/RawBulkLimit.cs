using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;
using SQLitePCL;

namespace MemberValidator.Benchmarks;

/// <summary>The members and refused rows that an import wrote, written again from memory with no reading and no checks.</summary>
internal sealed class RawBulkLimit(BenchDatabase database, int rowsRead, RawBulkLimit.Table[] tables)
{
    // As many rows a commit as the import has.
    private const int BatchSize = 5_000;
    private const string EnginesTuning = "PRAGMA cache_size = -8000; PRAGMA wal_autocheckpoint = 16000";

    public static async Task<RawBulkLimit> CaptureAsync(BenchDatabase database, int rowsRead) =>
        new(database, rowsRead, [await ReadAsync(database, "Member"), await ReadAsync(database, "ImportRow")]);

    /// <summary>In rows of the file per second, so that it compares with the import.</summary>
    public async Task<double> RateAsync()
    {
        await using var connection = await database.OpenAsync();
        if (connection is SqliteConnection sqlite)
            raw.sqlite3_exec(sqlite.Handle, EnginesTuning);
        var batches = rowsRead / BatchSize;
        return rowsRead / await Report.SecondsAsync(async () =>
        {
            for (var batch = 0; batch < batches; batch++)
            {
                await using var transaction = await connection.BeginTransactionAsync();
                foreach (var table in tables)
                    Write(connection, table, table.Rows[(table.Rows.Count * batch / batches)..(table.Rows.Count * (batch + 1) / batches)]);
                await transaction.CommitAsync();
            }
        });
    }

    private static void Write(DbConnection connection, Table table, List<object[]> rows)
    {
        var target = $"\"{table.Name}\" ({string.Join(", ", table.Columns.Select(column => $"\"{column}\""))})";
        if (connection is SqliteConnection sqlite)
        {
            Insert(sqlite, $"INSERT INTO {target} VALUES ({string.Join(", ", table.Columns.Select(_ => "?"))})", rows);
            return;
        }

        using var copy = ((NpgsqlConnection)connection).BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
        rows.ForEach(copy.WriteRow);
        copy.Complete();
    }

    // Through SQLite's own API, since the ADO.NET driver's binding would make the limit easier to reach.
    private static void Insert(SqliteConnection connection, string sql, List<object[]> rows)
    {
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(connection.Handle, sql, out var statement), connection.Handle);
        using var prepared = statement;
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Length; column++)
            {
                _ = row[column] switch
                {
                    long number => raw.sqlite3_bind_int64(statement, column + 1, number),
                    string text => raw.sqlite3_bind_text(statement, column + 1, text),
                    _ => raw.sqlite3_bind_null(statement, column + 1),
                };
            }

            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), connection.Handle);
            SqliteException.ThrowExceptionForRC(raw.sqlite3_reset(statement), connection.Handle);
        }
    }

    private static async Task<Table> ReadAsync(BenchDatabase database, string name)
    {
        await using var connection = await database.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = $"SELECT * FROM \"{name}\" ORDER BY \"Id\"";
        await using var reader = await command.ExecuteReaderAsync();
        var given = Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetName(column) != "Id").ToArray();
        var table = new Table(name, Array.ConvertAll(given, reader.GetName), []);
        while (await reader.ReadAsync())
            table.Rows.Add(Array.ConvertAll(given, reader.GetValue));
        return table;
    }

    internal sealed record Table(string Name, string[] Columns, List<object[]> Rows);
}
