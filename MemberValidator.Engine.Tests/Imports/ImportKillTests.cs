namespace MemberValidator.Engine.Tests.Imports;

public class ImportKillTests
{
    private const int Rows = 20_000;

    [Theory, Databases]
    public async Task Import_killed_twice_resumes_and_gives_every_row_one_outcome(Provider provider)
    {
        await using var database = await TestDatabase.MigratedAsync(provider);

        // One row in ten is a role account, and one in ten repeats the file's first address.
        var lines = Enumerable.Range(0, Rows).Select(n => (n % 10) switch { 3 => $"info@d{n}.org", 7 => "p0@x.org", _ => $"p{n}@x.org" });
        var (client, id, done) = (0L, 0L, 0);
        for (var kill = 0; kill < 2; kill++)
        {
            using var doomed = await StartProcessAsync(database);
            if (kill == 0)
            {
                client = (await doomed.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;
                id = (await doomed.Administrator.UploadAsync(client, string.Join('\n', lines))).Id;
            }
            await Eventually.ReadAsync(() => doomed.Administrator.GetAsync($"imports/{id}"), import => (int)import.Json["added"] > done);
            doomed.Kill();

            done = await AddedAsync(database);
            Assert.InRange(done, 1, Rows * 8 / 10 - 1);
        }

        await using var host = await TestHost.StartAsync(provider, new HostSetup { Database = database });
        Assert.Equal("completed 20000 = 16000 + 4000", (await host.Administrator.EndOfAsync(id)).Counts());
        Assert.Equal(lines.Where(line => line[0] == 'p').Distinct().Order(), await host.EmailsAsync());
        Assert.Equal(
            Enumerable.Range(0, Rows).Where(n => n % 10 is 3 or 7).Select(n => (n + 1, n % 10 == 3 ? "role" : "duplicate")),
            (await host.AllAsync<ImportRow>()).OrderBy(row => row.Id).Select(row => (row.Row, row.Code)));
    }

    private static async Task<int> AddedAsync(TestDatabase database)
    {
        var setup = new HostSetup { Database = database, Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" } };
        await using var idle = await TestHost.StartAsync(database.Provider, setup);
        return Assert.Single(await idle.AllAsync<Import>()).Added;
    }

    // The batches are tiny, so that the import is far from done when the process is killed.
    private static Task<HostProcess> StartProcessAsync(TestDatabase database) => HostProcess.StartAsync(
        "DummyHost", database, [new("MemberValidator:Imports:BatchSize", "4"), new("MemberValidator:Imports:Lease", "00:00:02")]);
}
