namespace MemberValidator.Benchmarks;

/// <summary>A syntax check and a prepared upsert for each row, committed every 10,000 rows. It has none of the other rules.</summary>
internal static class UpsertPeer
{
    private const string Upsert = """
        INSERT INTO "Member" ("Email", "FirstName", "LastName", "ClientId", "Status", "Channel", "CreatedAt", "UpdatedAt")
        VALUES (@p0, @p1, @p2, 1, 1, 2, CURRENT_TIMESTAMP, CURRENT_TIMESTAMP)
        ON CONFLICT ("Email", "ClientId") DO UPDATE SET "UpdatedAt" = CURRENT_TIMESTAMP
        """;

    public static async Task<double> RateAsync(BenchDatabase database, int rows)
    {
        var people = Workload.People(rows).ToList();
        await using var connection = await database.OpenAsync();
        return rows / await Report.SecondsAsync(async () =>
        {
            foreach (var batch in people.Chunk(10_000))
            {
                await using var transaction = await connection.BeginTransactionAsync();
                await PreparedRows.WriteAsync(transaction, Upsert, batch
                    .Where(person => ParserSpeed.RailsPattern().IsMatch(person.Email))
                    .Select(person => new object[] { person.Email, person.FirstName, person.LastName }));
                await transaction.CommitAsync();
            }
        });
    }
}
