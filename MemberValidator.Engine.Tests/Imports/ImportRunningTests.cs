using MemberValidator.Engine.Tests.Members;
using MemberValidator.Imports.Running;
using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Validation;
using static MemberValidator.Engine.Tests.Imports.ImportScenarios;

namespace MemberValidator.Engine.Tests.Imports;

public class ImportRunningTests
{
    [Theory, Databases]
    public async Task Cancel_keeps_the_batches_before_it_while_other_work_goes_on(Provider provider)
    {
        var pause = new Pause();
        await using var host = await TestHost.StartAsync(provider, AtThirdRow(pause.WaitAsync));
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var id = (await api.UploadAsync(client, ListOf(6))).Id;
        await pause.Reached;

        Assert.Equal("running 6 = 2 + 0", (await api.GetAsync($"imports/{id}")).Counts());
        Assert.Equal("ok", await host.OutcomeAsync(client, "form@example.org"));
        Assert.Equal("completed 1 = 1 + 0", (await api.ImportAsync(await host.AddClientAsync(), "other@example.org")).Counts());
        Assert.Equal("cancelled 6 = 2 + 0", (await api.PostAsync($"imports/{id}/cancel")).Counts());

        pause.Release();
        await host.App.StopAsync();
        Assert.Equal(["form@example.org", "other@example.org", "p1@example.org", "p2@example.org"], await host.EmailsAsync());
        Assert.Empty(await host.AllAsync<ImportChunk>());
    }

    [Theory, Databases]
    public async Task Worker_that_stalled_past_its_lease_can_commit_nothing(Provider provider)
    {
        var pause = new Pause();
        var setup = AtThirdRow(pause.WaitAsync);
        (setup.Settings["MemberValidator:Imports:Lease"], setup.Settings["MemberValidator:Jobs:RunInProcess"]) = ("01:00:00", "false");
        await using var host = await TestHost.StartAsync(provider, setup);
        var id = (await host.Administrator.UploadAsync(await host.AddClientAsync(), ListOf(6) + "p1@example.org")).Id;
        var stalled = WorkAsync(host);
        await pause.Reached;

        await WorkAsync(host);
        Assert.Equal("running 7 = 2 + 0", (await host.Administrator.GetAsync($"imports/{id}")).Counts());

        await using (var scope = host.Scope())
            await scope.Db.Set<Import>().ExecuteUpdateAsync(set => set.SetProperty(import => import.LeaseExpiresAt, DateTime.UnixEpoch));
        await WorkAsync(host);
        pause.Release();
        await stalled;

        var import = await host.Administrator.EndOfAsync(id);
        Assert.Equal(("completed 7 = 6 + 1", "8:duplicate"), (import.Counts(), await host.Administrator.RefusedAsync(import)));
    }

    [Theory, Databases]
    public async Task Two_instances_judge_each_row_once_and_another_app_none(Provider provider)
    {
        var (ours, theirs) = (0, 0);
        await using var database = await TestDatabase.MigratedAsync(provider);
        Task<TestHost> StartAsync(string app, Action count) => TestHost.StartAsync(provider, new HostSetup
        {
            Database = database,
            Settings = { ["MemberValidator:Jobs:App"] = app, ["MemberValidator:Jobs:RunInProcess"] = "false" },
            Engine = engine => engine.AddRules<Member>(rules => rules.Validate("counted", (_, _) => count())),
        });
        await using var first = await StartAsync("ours", () => Interlocked.Increment(ref ours));
        await using var second = await StartAsync("ours", () => Interlocked.Increment(ref ours));
        await using var stranger = await StartAsync("theirs", () => Interlocked.Increment(ref theirs));
        for (var i = 0; i < 6; i++)
            await first.Administrator.UploadAsync(await first.AddClientAsync(), ListOf(50));

        await WorkAsync(stranger);
        await Task.WhenAll(WorkAsync(first), WorkAsync(second), WorkAsync(first), WorkAsync(second));

        Assert.Equal((300, 0, 300), (ours, theirs, (await first.AllAsync<Member>()).Count));
    }

    [Theory, Databases]
    public async Task Host_that_stops_gives_its_lease_back(Provider provider)
    {
        await using var database = await TestDatabase.MigratedAsync(provider);
        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var setup = InBatchesOf(2) with
        {
            Database = database,
            Engine = engine => engine.AddRules<Member>(rules => rules.Validate("hangs", (member, context) =>
                member.Email == "p3@example.org" && reached.TrySetResult()
                    ? Task.Delay(Timeout.Infinite, context.CancellationToken)
                    : Task.CompletedTask)),
        };
        setup.Settings["MemberValidator:Imports:Lease"] = "01:00:00";
        long id;
        await using (var stopped = await TestHost.StartAsync(provider, setup))
        {
            id = (await stopped.Administrator.UploadAsync(await stopped.AddClientAsync(), ListOf(6))).Id;
            await reached.Task;
        }

        await using var next = await TestHost.StartAsync(provider, setup);
        Assert.Equal("completed 6 = 6 + 0", (await next.Administrator.EndOfAsync(id)).Counts());
    }

    [Fact, NeedsPostgreSql]
    public async Task Import_that_loses_its_connection_in_mid_write_resumes()
    {
        var drops = 0;
        var setup = InBatchesOf(2) with
        {
            Engine = engine => engine.AddCallbacks<Member>(members => members.After(
                Lifecycle.Create,
                change => change.Record.Email == "p3@example.org" && ++drops <= 4,
                change => change.Database.Database.ExecuteSqlRawAsync("SELECT pg_terminate_backend(pg_backend_pid())"))),
        };
        setup.Settings["MemberValidator:Jobs:RunInProcess"] = "false";
        await using var host = await TestHost.StartAsync(Provider.PostgreSql, setup);
        var id = (await host.Administrator.UploadAsync(await host.AddClientAsync(), ListOf(6))).Id;

        await Eventually.ReadAsync(
            async () =>
            {
                await WorkAsync(host);
                return await host.Administrator.GetAsync($"imports/{id}");
            },
            import => import["status"] != "running");

        Assert.Equal(("completed 6 = 6 + 0", 5), ((await host.Administrator.EndOfAsync(id)).Counts(), drops));
    }

    [Theory, Databases]
    public async Task Import_whose_rule_keeps_throwing_fails_with_its_earlier_batches_kept(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, AtThirdRow(() => throw new InvalidOperationException("secret")));

        var import = await host.Administrator.ImportAsync(await host.AddClientAsync(), ListOf(6));

        Assert.Equal("failed 6 = 2 + 0", import.Counts());
        Assert.StartsWith("The import stopped", import["error"]);
        Assert.Empty(await host.AllAsync<ImportChunk>());
    }

    [Theory, Databases]
    public async Task Import_whose_rule_throws_twice_in_every_batch_completes(Provider provider)
    {
        var throws = new System.Collections.Concurrent.ConcurrentDictionary<string, int>();
        await using var host = await TestHost.StartAsync(provider, InBatchesOf(1) with
        {
            Engine = engine => engine.AddRules<Member>(rules => rules.Validate("flaky", (member, _) =>
                throws.AddOrUpdate(member.Email, 1, (_, count) => count + 1) <= 2
                    ? throw new InvalidOperationException() : Task.CompletedTask)),
        });

        var import = await host.Administrator.ImportAsync(await host.AddClientAsync(), ListOf(4));

        Assert.Equal(("completed 4 = 4 + 0", 12), (import.Counts(), throws.Values.Sum()));
    }

    [Theory, Databases]
    public async Task Undo_of_an_import_under_way_stops_it_and_leaves_nobody(Provider provider)
    {
        var pause = new Pause();
        await using var host = await TestHost.StartAsync(provider, AtThirdRow(pause.WaitAsync));
        var import = await host.Administrator.UploadAsync(await host.AddClientAsync(), ListOf(6));
        await pause.Reached;

        Assert.Equal("undone 6 = 2 + 0", (await host.Administrator.UndoAsync(import)).Counts());
        pause.Release();
        await host.App.StopAsync();

        Assert.Empty(await host.EmailsAsync());
        Assert.Empty(await host.AllAsync<ImportChunk>());
    }

    private static Task WorkAsync(TestHost host)
    {
        var runner = host.App.Services.GetRequiredService<IJobRunner>();
        return Task.Run(() => runner.RunAsync(new Job(runner.App, ImportJob.Kind), CancellationToken.None));
    }

    private static HostSetup AtThirdRow(Func<Task> act) => InBatchesOf(2) with
    {
        Engine = engine => engine.AddRules<Member>(rules =>
            rules.Validate("third", (member, _) => member.Email == "p3@example.org" ? act() : Task.CompletedTask)),
    };

    /// <summary>Holds the first caller until it is released.</summary>
    private sealed class Pause
    {
        private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Reached => _reached.Task.WaitAsync(TimeSpan.FromMinutes(3));

        public Task WaitAsync() => _reached.TrySetResult() ? _released.Task : Task.CompletedTask;

        public void Release() => _released.SetResult();
    }
}
