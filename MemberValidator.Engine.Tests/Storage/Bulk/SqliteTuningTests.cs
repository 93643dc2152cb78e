using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Data.Sqlite;

namespace MemberValidator.Engine.Tests.Storage;

// EF empties every SQLite pool in the process when any test drops a database, so this runs alone.
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(SqliteTuningTests))]
public class SqliteTuningTests
{
    [Theory]
    [InlineData("commit", "SELECT 1", "-2000 16000", "-2000 1000")]
    [InlineData("rollback", "SELECT 1", "-2000 16000", "-2000 1000")]
    [InlineData("disposal", "SELECT 1", "-2000 16000", "-2000 1000")]
    [InlineData("commit", "PRAGMA cache_size = -8000; PRAGMA wal_autocheckpoint = 16000", "-8000 16000", "-8000 16000")]
    public async Task Bulk_write_returns_its_connection_to_the_pool_as_it_found_it(string end, string hosts, string during, string after)
    {
        await using var host = await TestHost.StartAsync(
            Provider.Sqlite, new HostSetup { Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" } });
        await using var scope = host.Scope();
        var (db, connection) = (scope.Db, (SqliteConnection)scope.Db.Database.GetDbConnection());
        SqliteConnection.ClearPool(connection);

        SQLitePCL.sqlite3 handle;
        await using (var transaction = await db.Database.BeginTransactionAsync())
        {
            handle = connection.Handle;
            await db.Database.ExecuteSqlRawAsync(hosts);
            SpamTrap[] traps = [new() { Value = "a@x.org" }, new() { Value = "b@x.org" }];
            Assert.True(await scope.Get<BulkWriter>().TryInsertAsync<SpamTrapBase>(traps, default));
            Assert.Equal(during, PragmasOf(connection));
            if (end != "disposal")
                await (end == "commit" ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        await using var next = (SqliteConnection)await host.Database.OpenAsync();
        SqliteConnection.ClearPool(next);
        Assert.Same(handle, next.Handle);
        Assert.Equal(after, PragmasOf(next));
    }

    private static string PragmasOf(SqliteConnection connection) =>
        $"{Read(connection, "cache_size")} {Read(connection, "wal_autocheckpoint")}";

    private static object Read(SqliteConnection connection, string pragma)
    {
        using var command = connection.CreateCommand();
        command.CommandText = $"PRAGMA {pragma}";
        return command.ExecuteScalar();
    }
}
