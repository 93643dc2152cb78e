using MemberValidator.Jobs;
using MemberValidator.Verification;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>What an app logs from Information up, as a new project's settings have it.</summary>
public class QuietLogTests
{
    [Theory, Databases]
    public async Task Idle_jobs_log_nothing_while_the_hosts_own_commands_are_logged(Provider provider)
    {
        await using var host = await StartAsync(provider);
        var log = host.App.Services.GetFakeLogCollector();
        log.Clear();

        await RunEveryJobAsync(host.App.Services);
        Assert.Empty(LoudEntriesIn(log));
        Assert.Contains(log.GetSnapshot(), entry => entry.Id == RelationalEventId.CommandExecuted);

        await host.WithDbAsync(db => db.Set<Member>().CountAsync());
        Assert.Equal(RelationalEventId.CommandExecuted, Assert.Single(LoudEntriesIn(log)).Id);
    }

    [Theory, Databases]
    public async Task A_refused_save_is_no_error_but_a_failed_one_is(Provider provider)
    {
        await using var host = await StartAsync(provider);
        var log = host.App.Services.GetFakeLogCollector();

        log.Clear();
        Assert.NotNull(await host.WithDbAsync(db => db.Add(new Member { ClientId = 1 }).Context.TrySaveChangesAsync()));
        Assert.NotNull(await host.WithDbAsync(db => Task.FromResult(db.Add(new Client()).Context.TrySaveChanges())));
        Assert.DoesNotContain(log.GetSnapshot(), entry => entry.Level >= LogLevel.Warning);

        await Assert.ThrowsAsync<DbUpdateException>(() => host.WithDbAsync(db => db.Add(new Consent()).Context.SaveChangesAsync()));
        Assert.Contains(log.GetSnapshot(), entry => entry.Level == LogLevel.Error && entry.Id == CoreEventId.SaveChangesFailed);
    }

    [Theory, Databases(false), Databases(true)]
    public async Task An_app_that_is_not_migrated_says_so_once_and_recovers(Provider provider, bool lacksOnlyAColumn)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        var services = new ServiceCollection().AddFakeLogging().AddDbContext<SmallDb>(options => database.Use(options));
        services.AddMemberValidator().Services.PostConfigure<VerifierOptions>(verifier => verifier.Provider = VerifierProvider.None);
        await using var app = services.BuildServiceProvider(validateScopes: true);
        await using var scope = app.CreateAsyncScope();
        var (db, log) = (scope.ServiceProvider.GetRequiredService<SmallDb>().Database, app.GetFakeLogCollector());
        if (lacksOnlyAColumn)
        {
            await db.EnsureCreatedAsync();
            await db.ExecuteSqlRawAsync("""ALTER TABLE "Member" RENAME COLUMN "LastName" TO "Surname" """);
        }

        log.Clear();
        await RunEveryJobAsync(app);
        await RunEveryJobAsync(app);
        Assert.Contains("dotnet ef database update", Assert.Single(LoudEntriesIn(log)).Message);

        if (lacksOnlyAColumn)
            await db.ExecuteSqlRawAsync("""ALTER TABLE "Member" RENAME COLUMN "Surname" TO "LastName" """);
        await db.EnsureCreatedAsync();
        log.Clear();
        await RunEveryJobAsync(app);
        Assert.Contains("its jobs are running", Assert.Single(LoudEntriesIn(log)).Message);
    }

    private static List<FakeLogRecord> LoudEntriesIn(FakeLogCollector log) =>
        [.. log.GetSnapshot().Where(entry => entry.Level >= LogLevel.Information)];

    private static Task RunEveryJobAsync(IServiceProvider app)
    {
        var jobs = app.GetRequiredService<IJobRunner>();
        return Task.WhenAll(jobs.Schedules.Select(schedule => jobs.RunAsync(new Job(jobs.App, schedule.Kind), default)));
    }

    private static Task<SmallHost> StartAsync(Provider provider) => SmallHost.StartAsync(
        engine => engine.Services.AddFakeLogging().Configure<JobOptions>(jobs => jobs.RunInProcess = false)
            .AddLogging(logging => logging.AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Debug)),
        provider: provider);
}
