namespace MemberValidator.Storage;

/// <summary>SQLite's fastest way in: one prepared INSERT, run once for each row inside a transaction.</summary>
internal static class SqliteBulk
{
    public static void Insert(DbContext db, BulkTable table, IEnumerable<object> records, CancellationToken cancellationToken)
    {
        foreach (var (columns, group) in table.Group(records))
        {
            using var command = db.CreateCommand(
                $"INSERT INTO {table.QuotedName} ({string.Join(", ", columns.Select(column => column.QuotedName))}) "
                + $"VALUES ({string.Join(", ", columns.Select((_, i) => $"@p{i}"))})");
            var parameters = columns.Select((_, i) => command.AddParameter($"@p{i}", null)).ToArray();
            foreach (var record in group)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (var i = 0; i < columns.Length; i++)
                    parameters[i].Value = columns[i].ValueOf(record) ?? DBNull.Value;
                command.ExecuteNonQuery();
            }
        }
    }
}
