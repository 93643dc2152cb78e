using System.Data.Common;

namespace MemberValidator.Storage;

/// <summary>
/// SQLite's fastest way in: a prepared INSERT, run again and again inside a transaction. Binding is the dearest part of that,
/// so a statement takes several rows, and a value that all rows share is bound once for them.
/// </summary>
internal static class SqliteBulk
{
    // The driver finds each parameter by searching for its name, so longer statements get slower again.
    private const int RowsInStatement = 12;

    public static void Insert(DbContext db, BulkTable table, IEnumerable<object> records, CancellationToken cancellationToken)
    {
        SqliteCache.Widen(db);
        foreach (var (columns, group) in table.Group(records))
        {
            var rows = group.Select(record => Array.ConvertAll(columns, column => column.ValueOf(record) ?? DBNull.Value)).ToList();
            var shared = columns.Select((_, i) => rows.TrueForAll(row => IsSame(row[i], rows[0][i]))).ToArray();
            foreach (var sameSize in rows.Chunk(RowsInStatement).GroupBy(chunk => chunk.Length))
            {
                using var command = db.CreateCommand("");
                var parameters = Prepare(command, table, columns, shared, sameSize.Key);
                foreach (var chunk in sameSize)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    for (var row = 0; row < chunk.Length; row++)
                    {
                        for (var i = 0; i < columns.Length; i++)
                            parameters[row][i].Value = chunk[row][i];
                    }
                    command.ExecuteNonQuery();
                }
            }
        }
    }

    private static DbParameter[][] Prepare(DbCommand command, BulkTable table, BulkColumn[] columns, bool[] shared, int rows)
    {
        DbParameter Next() => command.AddParameter($"@p{command.Parameters.Count}", null);

        var first = Array.ConvertAll(columns, _ => Next());
        DbParameter[][] parameters =
            [first, .. Enumerable.Range(1, rows - 1).Select(_ => first.Select((parameter, i) => shared[i] ? parameter : Next()).ToArray())];
        var values = parameters.Select(row => $"({string.Join(", ", row.Select(parameter => parameter.ParameterName))})");
        command.CommandText = $"INSERT INTO {table.With(columns)} VALUES {string.Join(", ", values)}";
        return parameters;
    }

    // Not every type: two equal decimals, or one instant in two zones, are stored differently.
    private static bool IsSame(object one, object other) => one is long or int or bool or string or DateTime or DBNull && one.Equals(other);
}
