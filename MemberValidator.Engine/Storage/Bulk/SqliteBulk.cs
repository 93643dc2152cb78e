using System.Data.Common;
using System.Globalization;

namespace MemberValidator.Storage;

/// <summary>
/// SQLite's fastest way in: one prepared INSERT, run for each row inside a transaction. Several rows to a statement is slower,
/// since SQLite then journals each statement to a file.
/// </summary>
internal static class SqliteBulk
{
    /// <summary>For records that all set the same columns. Returns their new ids, in order.</summary>
    public static List<long> InsertWithIds(DbContext db, BulkTable table, List<object> records, CancellationToken cancellationToken)
    {
        var ids = new List<long>(records.Count);
        using var lastId = db.CreateCommand("SELECT last_insert_rowid()");
        Insert(db, table, records, cancellationToken, afterEach: () => ids.Add((long)lastId.ExecuteScalar()!));
        return ids;
    }

    public static void Insert(
        DbContext db, BulkTable table, IEnumerable<object> records, CancellationToken cancellationToken, Action? afterEach = null)
    {
        using var tuning = new SqliteTuning(db);
        foreach (var (columns, group) in table.Group(records))
        {
            var rows = group.ToList();
            using var command = db.CreateCommand("");
            var bound = new List<(BulkColumn Column, DbParameter Parameter)>();
            var values = Array.ConvertAll(columns, column => SharedLiteral(column, rows) ?? Bind(column));
            command.CommandText = $"INSERT INTO {table.With(columns)} VALUES ({string.Join(", ", values)})";
            foreach (var row in rows)
            {
                cancellationToken.ThrowIfCancellationRequested();
                foreach (var (column, parameter) in bound)
                    parameter.Value = column.ValueOf(row) ?? DBNull.Value;
                command.ExecuteNonQuery();
                afterEach?.Invoke();
            }

            string Bind(BulkColumn column)
            {
                bound.Add((column, command.AddParameter($"@p{bound.Count}", null)));
                return bound[^1].Parameter.ParameterName;
            }
        }
    }

    // The driver's binding costs as much as the insert, so a number or a time that every row shares goes in the SQL, as the driver
    // would have stored it. Text never does.
    private static string? SharedLiteral(BulkColumn column, List<object> rows)
    {
        var first = column.ValueOf(rows[0]);
        var literal = first switch
        {
            null => "NULL",
            long or int => Convert.ToString(first, CultureInfo.InvariantCulture),
            DateTime time => string.Create(CultureInfo.InvariantCulture, $"'{time:yyyy-MM-dd HH:mm:ss.FFFFFFF}'"),
            _ => null,
        };
        return literal is not null && rows.TrueForAll(row => Equals(column.ValueOf(row), first)) ? literal : null;
    }
}
