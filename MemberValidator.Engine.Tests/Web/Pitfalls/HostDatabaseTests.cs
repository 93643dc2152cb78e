using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>The pages on a host's context, however it is set up.</summary>
public class HostDatabaseTests
{
    [Theory]
    [InlineData("pooled")]
    [InlineData("retrying")]
    [InlineData("snake_case")]
    [InlineData("no tracking")]
    public async Task Pages_on_a_context_that_is_unusual_read_and_write(string kind)
    {
        await using var host = await SmallHost.StartAsync(SmallHost.AdmitAnyone, addContext: (services, database) => _ = kind switch
        {
            "pooled" => services.AddDbContextPool<SmallDb>(options => database.Use(options), poolSize: 1),
            "retrying" => services.AddDbContext<SmallDb>(options =>
                options.UseSqlite(database.ConnectionString, sqlite => sqlite.ExecutionStrategy(needs => new Retrying(needs)))),
            "snake_case" => services.AddDbContext<SmallDb>(options => database.Use(options).UseSnakeCaseNamingConvention()),
            _ => services.AddDbContext<SmallDb>(options =>
                database.Use(options).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)),
        });
        using var pages = host.Caller();

        await pages.SubmitAsync("clients/1/settings", ("name", "Monthly"));
        await pages.PostAsync("spam-traps", ("value", "old@example.org"));
        await pages.PostAsync("members/new", ("clientId", "1"), ("email", "ana@example.org"));

        Assert.Equal(
            "Email is a spam trap", (await pages.PostAsync("members/new", ("clientId", "1"), ("email", "old@example.org"))).Errors);
        Assert.Equal(["ana@example.org"], (await pages.GetAsync("members?q=ana")).Rows);
        Assert.Equal(["Monthly"], (await pages.GetAsync("clients")).Rows);
    }

    [Theory]
    [Databases]
    public async Task Migrations_of_DummyHost_match_the_model_at_run_time(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();

        Assert.False(scope.Db.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task Start_on_an_empty_database_makes_no_table()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await TestHost.StartAsync(setup: new() { Database = database });
        await using var scope = host.Scope();

        Assert.False(await scope.Db.GetService<IRelationalDatabaseCreator>().HasTablesAsync());
    }

    [Theory]
    [Databases]
    public async Task Forms_sent_at_once_store_one_record_and_give_the_losers_the_usual_answer(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        using var pages = PageCaller.Administrator(host);
        await pages.GetAsync("members/new");

        var adds = await AtOnceAsync("members/new", ("clientId", $"{client}"), ("email", "ana@example.org"));
        var traps = await AtOnceAsync("spam-traps", ("value", "old@example.org"));
        var signups = await AtOnceAsync("join/weekly", ("email", "ben@example.org"));

        Assert.Equal(["", .. Enumerable.Repeat("Email already subscribed", 5)], adds.Select(reply => reply.Errors).Order());
        Assert.Equal([302, 422, 422, 422, 422, 422], traps.Select(reply => reply.Status).Order());
        Assert.All(signups, reply => Assert.Equal(302, reply.Status));
        Assert.Equal(2, (await host.AllAsync<Member>()).Count);

        Task<PageReply[]> AtOnceAsync(string path, params (string, string)[] form) =>
            Task.WhenAll(Enumerable.Range(0, 6).Select(_ => pages.PostAsync(path, form)));
    }

    private sealed class Retrying(ExecutionStrategyDependencies dependencies) : ExecutionStrategy(dependencies, 3, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;
    }
}
