using System.Data.Common;

namespace MemberValidator.Benchmarks;

internal static class PreparedRows
{
    /// <summary>Prepares a statement with parameters @p0, @p1 and so on, and runs it once for each row.</summary>
    public static async Task WriteAsync(DbTransaction transaction, string sql, IEnumerable<object[]> rows)
    {
        await using var command = transaction.Connection!.CreateCommand();
        (command.CommandText, command.Transaction) = (sql, transaction);
        foreach (var row in rows)
        {
            var isFirst = command.Parameters.Count == 0;
            for (var column = 0; column < row.Length; column++)
            {
                if (isFirst)
                    command.Parameters[command.Parameters.Add(command.CreateParameter())].ParameterName = $"p{column}";
                command.Parameters[column].Value = row[column];
            }

            if (isFirst)
                await command.PrepareAsync();
            command.ExecuteNonQuery();
        }
    }
}
