using System.Collections.Concurrent;
using System.Data.Common;
using DummyHost;
using Microsoft.Data.SqlClient;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using Respawn;

[assembly: AssemblyFixture(typeof(MemberValidator.Engine.Tests.TestDatabase.Cleanup))]

namespace MemberValidator.Engine.Tests;

/// <summary>A real database that one test has to itself.</summary>
public sealed class TestDatabase : IAsyncDisposable
{
    public static readonly string? PostgreSql = Setting("MEMBERVALIDATOR_POSTGRES");
    public static readonly string? SqlServer = Setting("MEMBERVALIDATOR_SQLSERVER");

    private static readonly string Folder = Directory.CreateTempSubdirectory("member-validator-").FullName;
    private static readonly ConcurrentDictionary<Provider, ConcurrentBag<TestDatabase>> Idle = [];
    private Respawner? _respawner;

    private TestDatabase(Provider provider)
    {
        Assert.SkipWhen(
            provider == Provider.PostgreSql && PostgreSql is null, "Set MEMBERVALIDATOR_POSTGRES to a PostgreSQL connection string.");
        var name = $"member_validator_{Guid.NewGuid():N}";
        Provider = provider;
        ConnectionString = provider switch
        {
            Provider.Sqlite => $"Data Source={Path.Combine(Folder, name)}.db",
            Provider.PostgreSql => $"{PostgreSql};Database={name};Maximum Pool Size=40;Command Timeout=180",
            _ => $"{SqlServer};Database={name}",
        };
    }

    public Provider Provider { get; }

    public string ConnectionString { get; }

    /// <summary>DummyHost's tables, made by its migrations and emptied by Respawn since their last use.</summary>
    public static async Task<TestDatabase> MigratedAsync(Provider provider)
    {
        if (Idle.GetOrAdd(provider, _ => []).TryTake(out var used))
        {
            await using var reset = await used.OpenAsync();
            await used._respawner!.ResetAsync(reset);
            return used;
        }

        var database = await NewAsync(provider);
        await using (var db = database.BareContext())
            await db.Database.MigrateAsync();
        await using var connection = await database.OpenAsync();
        database._respawner = await Respawner.CreateAsync(connection, new RespawnerOptions
        {
            DbAdapter = provider switch
            {
                Provider.Sqlite => DbAdapter.Sqlite,
                Provider.PostgreSql => DbAdapter.Postgres,
                _ => DbAdapter.SqlServer,
            },
            TablesToIgnore = ["__EFMigrationsHistory"],
        });
        return database;
    }

    /// <summary>A database with no tables, for a test with a model of its own. It is dropped afterwards.</summary>
    public static async Task<TestDatabase> EmptyAsync(Provider provider)
    {
        var database = await NewAsync(provider);
        await using var db = new DbContext(database.Use(new DbContextOptionsBuilder()).Options);
        await db.Database.EnsureCreatedAsync();
        return database;
    }

    public DbContextOptionsBuilder Use(DbContextOptionsBuilder options) => Provider switch
    {
        Provider.Sqlite => options.UseSqlite(ConnectionString),
        Provider.PostgreSql => options.UseNpgsql(ConnectionString),
        _ => options.UseSqlServer(ConnectionString),
    };

    public async Task<DbConnection> OpenAsync()
    {
        DbConnection connection = Provider switch
        {
            Provider.Sqlite => new SqliteConnection(ConnectionString),
            Provider.PostgreSql => new NpgsqlConnection(ConnectionString),
            _ => new SqlConnection(ConnectionString),
        };
        await connection.OpenAsync();
        return connection;
    }

    public async ValueTask DisposeAsync()
    {
        if (_respawner is null)
            await DropAsync();
        else
            Idle[Provider].Add(this);
    }

    // EF finds that a database is missing by the error that connecting gives, and PgBouncer gives none.
    private static async Task<TestDatabase> NewAsync(Provider provider)
    {
        var database = new TestDatabase(provider);
        if (provider == Provider.PostgreSql)
        {
            await using var db = database.BareContext();
            await db.GetService<IRelationalDatabaseCreator>().CreateAsync();
        }

        return database;
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private AppDb BareContext() => Provider switch
    {
        Provider.Sqlite => new SqliteDb(OptionsFor<SqliteDb>()),
        Provider.PostgreSql => new PostgreSqlDb(OptionsFor<PostgreSqlDb>()),
        _ => new SqlServerDb(OptionsFor<SqlServerDb>()),
    };

    private DbContextOptions<T> OptionsFor<T>()
        where T : DbContext => (DbContextOptions<T>)Use(new DbContextOptionsBuilder<T>()).Options;

    private async Task DropAsync()
    {
        await using var db = BareContext();
        await db.Database.EnsureDeletedAsync();
    }

    public sealed class Cleanup : IAsyncDisposable
    {
        public async ValueTask DisposeAsync()
        {
            foreach (var database in Idle.Values.SelectMany(idle => idle))
                await database.DropAsync();
            Directory.Delete(Folder, recursive: true);
        }
    }
}
