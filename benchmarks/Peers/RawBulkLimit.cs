using System.Data.Common;
using Npgsql;

namespace MemberValidator.Benchmarks;

/// <summary>The members and refused rows that an import wrote, written again from memory with no reading and no checks.</summary>
internal sealed class RawBulkLimit(BenchDatabase database, int rowsRead, RawBulkLimit.Table[] tables)
{
    // As many rows a commit as the import has.
    private const int BatchSize = 5_000;

    public static async Task<RawBulkLimit> CaptureAsync(BenchDatabase database, int rowsRead) =>
        new(database, rowsRead, [await ReadAsync(database, "Member"), await ReadAsync(database, "ImportRow")]);

    /// <summary>In rows of the file per second, so that it compares with the import.</summary>
    public async Task<double> RateAsync()
    {
        await using var connection = await database.OpenAsync();
        var batches = rowsRead / BatchSize;
        return rowsRead / await Report.SecondsAsync(async () =>
        {
            for (var batch = 0; batch < batches; batch++)
            {
                await using var transaction = await connection.BeginTransactionAsync();
                foreach (var table in tables)
                    await WriteAsync(transaction, table, table.Rows[(table.Rows.Count * batch / batches)..(table.Rows.Count * (batch + 1) / batches)]);
                await transaction.CommitAsync();
            }
        });
    }

    private static async Task WriteAsync(DbTransaction transaction, Table table, List<object[]> rows)
    {
        var target = $"\"{table.Name}\" ({string.Join(", ", table.Columns.Select(column => $"\"{column}\""))})";
        if (transaction.Connection is not NpgsqlConnection postgres)
        {
            await PreparedRows.WriteAsync(transaction, $"INSERT INTO {target} VALUES ({string.Join(", ", table.Columns.Select((_, i) => $"@p{i}"))})", rows);
            return;
        }

        using var copy = postgres.BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
        rows.ForEach(copy.WriteRow);
        copy.Complete();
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
