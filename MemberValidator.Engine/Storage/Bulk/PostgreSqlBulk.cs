namespace MemberValidator.Storage;

/// <summary>PostgreSQL's fastest way in: COPY in its binary format.</summary>
internal static class PostgreSqlBulk
{
    // Binary COPY converts nothing, and works on neither a view nor a table under row security.
    private const string MatchingColumns = """
        SELECT a.attname::text, format_type(a.atttypid, NULL)
        FROM unnest(@names, @types) AS wanted (name, type)
        JOIN pg_attribute a ON a.attrelid = to_regclass(@table) AND a.attname = wanted.name AND a.atttypid = to_regtype(wanted.type)
        JOIN pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p') AND NOT c.relrowsecurity
        """;

    /// <summary>False, with nothing written, if the table is not exactly what the model says.</summary>
    public static async Task<bool> TryCopyAsync(
        DbContext db, BulkTable table, IEnumerable<object> records, CancellationToken cancellationToken)
    {
        var connection = db.Database.GetDbConnection();
        if (!NpgsqlImporter.Supports(connection) || await TypesAsync(db, table, cancellationToken) is not { } typeOf)
            return false;

        foreach (var (columns, group) in table.Group(records))
        {
            var types = Array.ConvertAll(columns, column => typeOf[column.Name]);
            var copy = $"COPY {table.With(columns)} FROM STDIN (FORMAT BINARY)";
            await using var importer = await NpgsqlImporter.BeginAsync(connection, copy, cancellationToken);
            foreach (var record in group)
            {
                await importer.StartRowAsync(cancellationToken);
                for (var i = 0; i < columns.Length; i++)
                    await importer.WriteAsync(columns[i].ValueOf(record), types[i], cancellationToken);
            }
            await importer.CompleteAsync(cancellationToken);
        }
        return true;
    }

    private static async Task<Dictionary<string, string>?> TypesAsync(DbContext db, BulkTable table, CancellationToken cancellationToken)
    {
        await using var command = db.CreateCommand(MatchingColumns);
        command.AddParameter("table", table.QuotedName);
        command.AddParameter("names", Array.ConvertAll(table.Columns, column => column.Name));
        command.AddParameter("types", Array.ConvertAll(table.Columns, column => column.StoreType));
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        var types = new Dictionary<string, string>();
        while (await reader.ReadAsync(cancellationToken))
            types[reader.GetString(0)] = reader.GetString(1);
        return types.Count == table.Columns.Length ? types : null;
    }
}
