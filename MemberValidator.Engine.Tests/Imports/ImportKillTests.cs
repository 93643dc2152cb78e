using MemberValidator.Engine.Tests.Verification.StandIns;

namespace MemberValidator.Engine.Tests.Imports;

public class ImportKillTests
{
    private const int Rows = 200;

    [Theory, Databases]
    public async Task Import_killed_twice_resumes_and_gives_every_row_one_outcome(Provider provider)
    {
        await using var database = await TestDatabase.MigratedAsync(provider);

        // One row in ten is a role account, and one in ten repeats the file's first address.
        var lines = Enumerable.Range(0, Rows).Select(n => (n % 10) switch { 3 => $"info@d{n}.org", 7 => "p0@x.org", _ => $"p{n}@x.org" });
        using var vendor = new VendorStandIn();
        var id = 0L;
        foreach (var (barrier, done) in new[] { ("p61@x.org", 60), ("p141@x.org", 140) })
        {
            // The verifier never answers about this row, so the import is surely under way when its process is killed.
            var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            vendor.Before = request =>
                request.Email == barrier && reached.TrySetResult() ? new TaskCompletionSource().Task : Task.CompletedTask;
            using var doomed = await StartProcessAsync(database, vendor.Settings);
            if (id == 0)
            {
                var client = (await doomed.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;
                id = (await doomed.Administrator.UploadAsync(client, string.Join('\n', lines))).Id;
            }
            await reached.Task.WaitAsync(TimeSpan.FromMinutes(3));
            Assert.Equal(
                $"running 200 = {done * 8 / 10} + {done * 2 / 10}", (await doomed.Administrator.GetAsync($"imports/{id}")).Counts());
            doomed.Kill();
        }

        await using var host = await TestHost.StartAsync(provider, new HostSetup { Database = database });
        Assert.Equal("completed 200 = 160 + 40", (await host.Administrator.EndOfAsync(id)).Counts());
        Assert.Equal(lines.Where(line => line[0] == 'p').Distinct().Order(), await host.EmailsAsync());
        Assert.Equal(
            Enumerable.Range(0, Rows).Where(n => n % 10 is 3 or 7).Select(n => (n + 1, n % 10 == 3 ? "role" : "duplicate")),
            (await host.AllAsync<ImportRow>()).OrderBy(row => row.Id).Select(row => (row.Row, row.Code)));
    }

    [Fact, NeedsPostgreSql]
    public async Task Undo_that_is_killed_resumes_and_counts_each_member_once()
    {
        await using var database = await TestDatabase.MigratedAsync(Provider.PostgreSql);
        var idle = new HostSetup { Database = database, Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" } };
        long id;
        await using (var watcher = await TestHost.StartAsync(Provider.PostgreSql, idle))
        {
            using var doomed = await StartProcessAsync(database, []);
            id = (await doomed.Administrator.ImportAsync(await watcher.AddClientAsync(), ImportScenarios.ListOf(50))).Id;

            // A lock on one member is the barrier.
            await using var scope = watcher.Scope();
            await using var barrier = await scope.Db.Database.BeginTransactionAsync();
            await scope.Db.Set<Member>().Where(member => member.Email == "p25@example.org")
                .ExecuteUpdateAsync(set => set.SetProperty(member => member.FirstName, "Held"));
            Assert.Equal("running", (await doomed.Administrator.PostAsync($"imports/{id}/undo"))["status"]);
            await Eventually.ReadAsync(watcher.EmailsAsync, left => left.Length == 30);
            doomed.Kill();
        }

        await using var host = await TestHost.StartAsync(Provider.PostgreSql, new HostSetup { Database = database });
        var import = await host.Administrator.EndOfAsync(id);
        Assert.Equal(("undone", 50), (import["status"], (int)import.Json["undone"]["membersRemoved"]));
        Assert.Empty(await host.EmailsAsync());
    }

    private static Task<HostProcess> StartProcessAsync(TestDatabase database, Dictionary<string, string> settings) =>
        HostProcess.StartAsync(
        "DummyHost", database,
        [.. settings, new("MemberValidator:Imports:BatchSize", "10"), new("MemberValidator:Imports:Lease", "00:00:02")]);
}
