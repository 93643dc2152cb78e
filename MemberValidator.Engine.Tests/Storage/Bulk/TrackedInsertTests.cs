using System.Data.Common;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Engine.Tests.Storage;

public class TrackedInsertTests
{
    private const int Count = 60;

    [Theory, Databases]
    public async Task Callbacks_see_the_stored_ids_and_what_they_add_goes_in_bulk_too(Provider provider)
    {
        await using var app = await App.StartAsync(provider, callbacks => callbacks.After(Lifecycle.Save, Log));

        // Twice, so that the ids do not just count from one.
        await app.InsertAsync(Readers("a"));
        await app.InsertAsync(Readers("b"));

        Assert.Empty(app.InsertedByEf);
        await app.AssertOneEntryForEachReaderAsync(2 * Count);
    }

    [Theory, Databases]
    public async Task Records_that_point_at_the_new_ones_get_their_ids(Provider provider)
    {
        await using var app = await App.StartAsync(provider, _ => { });
        var readers = Readers("a");
        readers.ForEach(reader => reader.Notes.Add(new Note { Text = reader.Email }));

        await app.InsertAsync(readers);

        Assert.Equal(["Note"], app.InsertedByEf);
        var stored = await app.Db.Set<Reader>().AsNoTracking().Include(reader => reader.Notes).ToListAsync();
        Assert.Equal(Count, stored.Count(reader => reader.Notes is [var note] && note.Text == reader.Email));
    }

    [Theory, Databases]
    public async Task A_default_that_the_database_fills_in_is_still_read_back(Provider provider)
    {
        var scores = new List<int>();
        await using var app = await App.StartAsync(
            provider, callbacks => callbacks.After(Lifecycle.Save, change => scores.Add(change.Record.Score)));
        var readers = Readers("a");
        readers[^1].Score = 0;

        await app.InsertAsync(readers);

        Assert.Equal([.. Enumerable.Repeat(1, Count - 1), 7], scores);
    }

    [Theory, Databases]
    public async Task A_clash_writes_nothing_and_the_same_records_can_be_tried_again(Provider provider)
    {
        await using var app = await App.StartAsync(provider, callbacks => callbacks.After(Lifecycle.Save, Log));
        var readers = Readers("a");

        var clash = await Assert.ThrowsAsync<DbUpdateException>(() => app.InsertAsync([.. readers, Readers("a")[0]]));

        Assert.True(DatabaseErrors.IsDuplicateKey(clash));
        await app.AssertOneEntryForEachReaderAsync(0);
        await app.InsertAsync(readers);
        await app.AssertOneEntryForEachReaderAsync(Count);
    }

    [Theory, Databases]
    public async Task A_halt_after_the_write_undoes_it_and_the_rest_can_be_tried_again(Provider provider)
    {
        await using var app = await App.StartAsync(provider, callbacks => callbacks
            .After(Lifecycle.Save, Log).After(Lifecycle.Save, change => change.Record.Email == "a0@x.org", change => change.Halt()));
        var readers = Readers("a");

        await Assert.ThrowsAsync<RecordInvalidException>(() => app.InsertAsync(readers));

        await app.AssertOneEntryForEachReaderAsync(0);
        await app.InsertAsync(readers[1..]);
        await app.AssertOneEntryForEachReaderAsync(Count - 1);
    }

    [Fact]
    public async Task A_hosts_own_save_is_left_to_EF()
    {
        await using var app = await App.StartAsync(Provider.Sqlite, callbacks => callbacks.After(Lifecycle.Save, Log));
        await app.InsertAsync(Readers("a"));

        app.Db.AddRange(Readers("b"));
        await app.Db.SaveChangesWithoutValidationAsync();

        Assert.Equal(["Entry", "Member"], app.InsertedByEf.Order());
    }

    private static List<Reader> Readers(string name) =>
        [.. Enumerable.Range(0, Count).Select(number => new Reader { ClientId = 1, Email = $"{name}{number}@x.org", Score = 1 })];

    private static void Log(RecordChange<Reader> change) =>
        change.Database.Add(new Entry { ReaderId = change.Record.Id, Email = change.Record.Email });

    public class Reader : MemberBase
    {
        public int Score { get; set; }
        public List<Note> Notes { get; } = [];
    }

    public class Note
    {
        public long Id { get; set; }
        public long ReaderId { get; set; }
        public string Text { get; set; }
    }

    public class Entry
    {
        public long Id { get; set; }
        public long ReaderId { get; set; }
        public string Email { get; set; }
    }

    public class ReadersDb(DbContextOptions<ReadersDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var reader = modelBuilder.AddMemberValidator([typeof(Reader)]).Entity<Reader>().ToTable("Member");
            reader.Property(each => each.Score).HasDefaultValue(7);
            modelBuilder.Entity<Entry>();
        }
    }

    private sealed class InsertWatcher(HashSet<string> tables) : DbCommandInterceptor
    {
        public override ValueTask<DbDataReader> ReaderExecutedAsync(
            DbCommand command, CommandExecutedEventData eventData, DbDataReader result, CancellationToken cancellationToken = default)
        {
            tables.UnionWith(command.CommandText.Split("INSERT INTO \"").Skip(1).Select(rest => rest.Split('"')[0]));
            return new(result);
        }
    }

    private sealed class App(TestDatabase database, ServiceProvider services, AsyncServiceScope scope, HashSet<string> insertedByEf)
        : IAsyncDisposable
    {
        public DbContext Db { get; } = scope.ServiceProvider.GetRequiredService<EngineDatabase>().Context;

        /// <summary>The tables for which EF has sent an INSERT.</summary>
        public HashSet<string> InsertedByEf => insertedByEf;

        public static async Task<App> StartAsync(Provider provider, Action<CallbackBook<Reader>> callbacks)
        {
            var (database, tables) = (await TestDatabase.EmptyAsync(provider), new HashSet<string>());
            var services = new ServiceCollection()
                .AddDbContext<ReadersDb>(options => database.Use(options).AddInterceptors(new InsertWatcher(tables)))
                .AddMemberValidator().AddCallbacks(callbacks).Services.BuildServiceProvider();
            var app = new App(database, services, services.CreateAsyncScope(), tables);

            await app.Db.Database.EnsureCreatedAsync();
            app.Db.Add(app.Db.New<ClientBase>()).Entity.Name = "one";
            await app.Db.SaveChangesAsync();
            tables.Clear();
            return app;
        }

        public Task InsertAsync(List<Reader> readers) => Db.InTransactionAsync(
            () => scope.ServiceProvider.GetRequiredService<BatchInserter>().InsertAsync<MemberBase>(readers, default), default);

        public async Task AssertOneEntryForEachReaderAsync(int count)
        {
            var readers = await Db.Set<Reader>().OrderBy(each => each.Id).Select(each => new { each.Id, each.Email }).ToListAsync();
            Assert.Equal(count, readers.Count);
            Assert.Equal(
                readers,
                await Db.Set<Entry>().OrderBy(each => each.ReaderId).Select(each => new { Id = each.ReaderId, each.Email }).ToListAsync());
        }

        public async ValueTask DisposeAsync()
        {
            await scope.DisposeAsync();
            await services.DisposeAsync();
            await database.DisposeAsync();
        }
    }
}
