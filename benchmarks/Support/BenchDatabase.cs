using System.Data.Common;
using DummyHost;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace MemberValidator.Benchmarks;

internal enum Provider
{
    Sqlite,
    PostgreSql,
}

/// <summary>
/// A new database with DummyHost's tables, at full durability, holding the traps and reservations that the Rails peer seeds.
/// </summary>
internal sealed class BenchDatabase : IAsyncDisposable
{
    public const long ClientId = 1;

    private BenchDatabase(Provider provider)
    {
        Provider = provider;
        ConnectionString = provider == Provider.Sqlite ? $"Data Source={Folder}/members.db" : $"{Server};Database=bench_{Guid.NewGuid():N}";
    }

    public static string Server => Environment.GetEnvironmentVariable("MEMBERVALIDATOR_POSTGRES")
        ?? throw new InvalidOperationException("Start this through benchmarks/run, or set MEMBERVALIDATOR_POSTGRES.");

    public Provider Provider { get; }

    public string Folder { get; } = Directory.CreateTempSubdirectory("member-validator-bench-").FullName;

    public string ConnectionString { get; }

    /// <summary>What DummyHost is started with.</summary>
    public string[] Settings =>
    [
        $"--Database:Provider={Provider}", $"--ConnectionStrings:Default={ConnectionString}", "--MemberValidator:Verifier:Provider=None",
        $"--MemberValidator:Mail:PickupDirectory={Folder}/mail", "--Logging:LogLevel:Default=Warning",
    ];

    /// <param name="provider">The kind of database.</param>
    /// <param name="migrate">Makes another host's tables in place of DummyHost's.</param>
    public static async Task<BenchDatabase> CreateAsync(Provider provider, Func<BenchDatabase, Task>? migrate = null)
    {
        var database = new BenchDatabase(provider);
        await using var db = database.PlainContext();
        await (migrate?.Invoke(database) ?? db.Database.MigrateAsync());
        var now = DateTime.UtcNow;
        db.AddRange(
            new Client { Name = "Importing", Slug = "importing", CreatedAt = now },
            new Client { Name = "Other", Slug = "other", CreatedAt = now });
        await db.SaveChangesAsync();
        for (var number = 0; number < Workload.Seeded; number++)
        {
            db.AddRange(
                new SpamTrap { Value = Workload.Trap(number) },
                new Exclusivity { ClientId = 2, Value = $"exclusive{number}@exclusive.example" });
        }

        await db.SaveChangesAsync();
        await database.ExecuteAsync("""ANALYZE "SpamTrap"; ANALYZE "Exclusivity" """);
        return database;
    }

    /// <summary>EF Core with no engine attached.</summary>
    public AppDb PlainContext() => Provider == Provider.Sqlite
        ? new SqliteDb(new DbContextOptionsBuilder<SqliteDb>().UseSqlite(ConnectionString).Options)
        : new PostgreSqlDb(new DbContextOptionsBuilder<PostgreSqlDb>().UseNpgsql(ConnectionString).Options);

    public async Task<DbConnection> OpenAsync()
    {
        DbConnection connection = Provider == Provider.Sqlite
            ? new SqliteConnection(ConnectionString)
            : new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    public async Task<object?> ExecuteAsync(string sql)
    {
        await using var connection = await OpenAsync();
        await using var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 600);
        return await command.ExecuteScalarAsync();
    }

    public async Task<long> CountAsync(string from) => (long)(await ExecuteAsync($"SELECT COUNT(*) FROM {from}"))!;

    /// <summary>Gives the first client active members by raw SQL. The nth has the id n if the table was never used.</summary>
    public Task FillAsync(int members) => ExecuteAsync($"""
        WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {members})
        INSERT INTO "Member" ("ClientId", "Email", "FirstName", "LastName", "Status", "Channel", "CreatedAt", "UpdatedAt")
        SELECT {ClientId}, 'reader.' || n || '@d' || (n % 2000) || '.example', 'Ana', 'Ruiz' || n, 1, 2,
            CURRENT_TIMESTAMP, CURRENT_TIMESTAMP
        FROM numbers;
        ANALYZE "Member"
        """);

    /// <summary>The address that <see cref="FillAsync"/> gives the nth member.</summary>
    public static string FilledEmail(int number) => $"reader.{number}@d{number % 2000}.example";

    /// <summary>Takes out what a run wrote, and leaves the next run none of this one's writing to finish.</summary>
    public Task EmptyAsync() => ExecuteAsync(Provider == Provider.Sqlite
        ? """
          PRAGMA foreign_keys = OFF; DELETE FROM "Consent"; DELETE FROM "Member"; DELETE FROM "ImportRow"; DELETE FROM "EmailAddress";
          DELETE FROM "Verification"; PRAGMA foreign_keys = ON; PRAGMA wal_checkpoint(PASSIVE)
          """
        : """TRUNCATE "Member", "ImportRow", "EmailAddress", "Verification" CASCADE""");

    public async ValueTask DisposeAsync()
    {
        await using (var db = PlainContext())
            await db.Database.EnsureDeletedAsync();
        Directory.Delete(Folder, recursive: true);
    }
}
