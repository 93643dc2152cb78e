using System.Data.Common;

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
        await using var command = connection.CreateCommand();
        command.CommandText = Upsert;
        var (email, firstName, lastName) = (Parameter("p0"), Parameter("p1"), Parameter("p2"));
        await command.PrepareAsync();

        return rows / await Report.SecondsAsync(async () =>
        {
            foreach (var batch in people.Chunk(10_000))
            {
                await using var transaction = command.Transaction = await connection.BeginTransactionAsync();
                foreach (var person in batch.Where(person => ParserSpeed.RailsPattern().IsMatch(person.Email)))
                {
                    (email.Value, firstName.Value, lastName.Value) = person;
                    command.ExecuteNonQuery();
                }

                await transaction.CommitAsync();
            }
        });

        DbParameter Parameter(string name)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, "");
            command.Parameters.Add(parameter);
            return parameter;
        }
    }
}
