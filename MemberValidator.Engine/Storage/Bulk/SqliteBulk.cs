namespace MemberValidator.Storage;

/// <summary>
/// SQLite's fastest way in: one prepared INSERT, run for each row inside a transaction. Several rows to a statement is slower,
/// since SQLite then journals each statement to a file.
/// </summary>
internal static class SqliteBulk
{
    private static readonly object Unbound = new();

    /// <summary>Returns the new ids, which are in the records' order if they all set the same columns.</summary>
    public static List<long> Insert(DbContext db, BulkTable table, IReadOnlyList<object> records, CancellationToken cancellationToken)
    {
        // A host's deferred transaction may not have the write lock yet, and only the driver waits for it.
        using (var takeLock = db.CreateCommand($"DELETE FROM {table.QuotedName} WHERE 0"))
            takeLock.ExecuteNonQuery();

        using var tuning = new SqliteTuning(db);
        var ids = new List<long>(records.Count);
        foreach (var (columns, group) in table.Group(records))
        {
            using var insert = new SqliteStatement(
                db, $"INSERT INTO {table.With(columns)} VALUES ({string.Join(", ", columns.Select(_ => "?"))})");
            var bound = Array.ConvertAll(columns, object? (_) => Unbound);
            foreach (var record in group)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (var i = 0; i < columns.Length; i++)
                {
                    if (columns[i].ValueIn(record) is var value && !AreStoredAlike(value, bound[i]))
                        insert.Bind(i + 1, columns[i].AsSent(bound[i] = value));
                }

                insert.Run();
                ids.Add(insert.LastInsertedId);
            }
        }

        return ids;
    }

    // Equal values need not be: two offsets can name one moment, and a converter may read a time's kind.
    private static bool AreStoredAlike(object? value, object? other) => value switch
    {
        DateTime time => other is DateTime otherTime && time == otherTime && time.Kind == otherTime.Kind,
        long or int or bool or Enum => value.Equals(other),
        _ => ReferenceEquals(value, other),
    };
}
