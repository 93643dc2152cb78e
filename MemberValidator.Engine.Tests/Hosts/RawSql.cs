using System.Data.Common;

namespace MemberValidator.Engine.Tests.Hosts;

internal static class RawSql
{
    /// <summary>Runs the SQL, and gives each row as its values with spaces between them.</summary>
    public static async Task<List<string>> RowsAsync(this DbConnection connection, string sql)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<string>();
        while (await reader.ReadAsync())
            rows.Add(string.Join(' ', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        return rows;
    }

    public static async Task<List<string>> RowsAsync(this TestDatabase database, string sql)
    {
        await using var connection = await database.OpenAsync();
        return await connection.RowsAsync(sql);
    }

    /// <summary>Whether any PostgreSQL session is waiting for the lock on an address.</summary>
    public static async Task<bool> IsAddressLockAwaitedAsync(this TestDatabase database) =>
        (await database.RowsAsync(
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'")).Count > 0;
}
