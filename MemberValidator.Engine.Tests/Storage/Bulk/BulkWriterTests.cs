using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Storage;

public class BulkWriterTests
{
    public enum Tier
    {
        Free,
        Gold,
    }

    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.PostgreSql)]
    public async Task Bulk_and_SaveChanges_store_the_same_rows_with_a_hosts_names_columns_and_defaults(Provider provider)
    {
        await using var app = await App.StartAsync(provider);

        Assert.True(await app.TryBulkAsync(Readers(client: 1)));
        app.Db.AddRange(Readers(client: 2));
        await app.Db.SaveChangesWithoutValidationAsync();

        var (bulk, saved) = (await app.StoredAsync(client: 1), await app.StoredAsync(client: 2));
        Assert.Equal(saved, bulk);
        Assert.Equal(3, bulk.Count);
        Assert.Contains("tier=Gold", bulk[0]);
        Assert.Contains("score=7", bulk[1]);
        Assert.Contains("source=unset", bulk[1]);
    }

    [Fact]
    public async Task Sqlite_bulk_stores_each_rows_own_values_when_they_repeat_or_only_seem_equal()
    {
        await using var app = await App.StartAsync(Provider.Sqlite);
        var noon = new DateTimeOffset(2020, 1, 2, 12, 0, 0, TimeSpan.Zero);
        Reader[] Rows(long client) =>
        [
            new() { ClientId = client, Email = "a@x.org", FirstName = "Al", Seen = noon, Balance = 1.5m, Weight = 0.1, Photo = [1, 0] },
            new() { ClientId = client, Email = "b@x.org", FirstName = "Al", Seen = noon.ToOffset(TimeSpan.FromHours(2)), Photo = [] },
            new() { ClientId = client, Email = "c@x.org", Weight = 2 },
            new() { ClientId = client, Email = "d@x.org", FirstName = "", Seen = noon, Weight = 2, Photo = [] },
        ];

        Assert.True(await app.TryBulkAsync(Rows(client: 1)));
        app.Db.AddRange(Rows(client: 2));
        await app.Db.SaveChangesWithoutValidationAsync();

        var bulk = await app.StoredAsync(client: 1);
        Assert.Equal(await app.StoredAsync(client: 2), bulk);
        Assert.Contains("seen=2020-01-02 14:00:00+02:00", bulk[1]);
        Assert.Contains("photo=0x ", bulk[1]);
    }

    [Theory]
    [InlineData("interceptor")]
    [InlineData("saving event")]
    [InlineData("tracked event")]
    [InlineData("related record")]
    public async Task Bulk_stands_aside_where_the_host_needs_tracked_entities(string need)
    {
        await using var app = await App.StartAsync(Provider.Sqlite, need == "interceptor" ? [new Audit()] : []);
        var readers = Readers(client: 1);
        if (need == "saving event")
            app.Db.SavingChanges += (_, _) => { };
        if (need == "tracked event")
            app.Db.ChangeTracker.Tracked += (_, _) => { };
        if (need == "related record")
            readers[1].Notes.Add(new Note());

        Assert.False(await app.TryBulkAsync(readers));
        Assert.Empty(await app.StoredAsync(client: 1));
    }

    [Fact, NeedsPostgreSql]
    public async Task Copy_stands_aside_where_a_column_is_not_of_the_models_type()
    {
        await using var app = await App.StartAsync(Provider.PostgreSql);
        await app.Db.Database.ExecuteSqlRawAsync("ALTER TABLE \"old readers\" ALTER score TYPE bigint");

        Assert.False(await app.TryBulkAsync(Readers(client: 1)));
    }

    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.PostgreSql)]
    public async Task Bulk_clash_is_a_duplicate_key_and_writes_nothing(Provider provider)
    {
        await using var app = await App.StartAsync(provider);

        var clash = await Record.ExceptionAsync(() => app.TryBulkAsync([.. Readers(client: 1), .. Readers(client: 1)]));

        Assert.True(DatabaseErrors.IsDuplicateKey(clash));
        Assert.Empty(await app.StoredAsync(client: 1));
    }

    private static Reader[] Readers(long client) =>
    [
        new()
        {
            ClientId = client, Email = "a@x.org", FirstName = "Zoë\t\\N", Tier = Tier.Gold, Score = 1, Balance = 1.50m,
            Token = Guid.AllBitsSet,
            Born = new DateOnly(1990, 1, 2), Profile = """{"a": 1}""", IsKeen = true,
        },
        new() { ClientId = client, Email = "b@x.org" },
        new() { ClientId = client, Email = "c@x.org", Score = 2, Status = MemberStatus.Pending },
    ];

    public class Reader : MemberBase
    {
        public Tier Tier { get; set; }
        public int Score { get; set; }
        public decimal Balance { get; set; }
        public Guid? Token { get; set; }
        public DateOnly? Born { get; set; }
        public string? Profile { get; set; }
        public bool IsKeen { get; set; }
        public DateTimeOffset? Seen { get; set; }
        public double? Weight { get; set; }
        public byte[]? Photo { get; set; }
        public List<Note> Notes { get; } = [];
    }

    public class Note
    {
        public int Id { get; set; }
    }

    public class ReadersDb(DbContextOptions<ReadersDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var reader = modelBuilder.AddMemberValidator([typeof(Reader)]).Entity<Reader>().ToTable("old readers");
            reader.Property(each => each.Tier).HasConversion<string>();
            reader.Property(each => each.Score).HasDefaultValue(7);
            reader.Property(each => each.Profile).HasColumnType("jsonb");
            reader.Property<string>("Source").HasDefaultValue("unset");
            reader.Property<int>("Visits");
            reader.Property<string>("Shout").HasComputedColumnSql("upper(email)", stored: true);
        }
    }

    private sealed class Audit : SaveChangesInterceptor;

    private sealed class App(TestDatabase database, ServiceProvider services, AsyncServiceScope scope) : IAsyncDisposable
    {
        public DbContext Db { get; } = scope.ServiceProvider.GetRequiredService<EngineDatabase>().Context;

        public static async Task<App> StartAsync(Provider provider, params IInterceptor[] interceptors)
        {
            var database = await TestDatabase.EmptyAsync(provider);
            var collection =
                new ServiceCollection().AddSingleton<TimeProvider>(new FakeTimeProvider(DateTimeOffset.UnixEpoch.AddTicks(1_234_567)));
            collection.AddDbContext<ReadersDb>(
                options => database.Use(options).UseSnakeCaseNamingConvention().AddInterceptors(interceptors));
            var services = collection.AddMemberValidator().Services.BuildServiceProvider();
            var app = new App(database, services, services.CreateAsyncScope());

            await app.Db.Database.EnsureCreatedAsync();
            foreach (var name in new[] { "one", "two" })
                app.Db.Add(app.Db.New<ClientBase>()).Entity.Name = name;
            await app.Db.SaveChangesAsync();
            return app;
        }

        public Task<bool> TryBulkAsync(Reader[] readers) =>
            Db.InTransactionAsync(
                () => scope.ServiceProvider.GetRequiredService<BulkWriter>().TryInsertAsync<MemberBase>(readers, default), default);

        /// <summary>Each row as the database holds it, with no converter in between.</summary>
        public async Task<List<string>> StoredAsync(long client)
        {
            await Db.Database.OpenConnectionAsync();
            await using var command = Db.CreateCommand($"SELECT * FROM \"old readers\" WHERE client_id = {client} ORDER BY email");
            await using var row = await command.ExecuteReaderAsync();
            var rows = new List<string>();
            while (await row.ReadAsync())
            {
                var columns = Enumerable.Range(0, row.FieldCount).Where(i => row.GetName(i) is not ("id" or "client_id"));
                rows.Add(string.Join(' ', columns.Select(i => $"{row.GetName(i)}={Shown(row[i])}")));
            }
            return rows;

            static object Shown(object value) => value switch
            {
                DateTime time => time.Ticks,
                byte[] bytes => $"0x{Convert.ToHexString(bytes)}",
                DBNull => "NULL",
                _ => value,
            };
        }

        public async ValueTask DisposeAsync()
        {
            await scope.DisposeAsync();
            await services.DisposeAsync();
            await database.DisposeAsync();
        }
    }
}
