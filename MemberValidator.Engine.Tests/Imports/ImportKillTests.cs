using System.Diagnostics;
using System.Text.RegularExpressions;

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
            using var doomed = await HostProcess.StartAsync(database);
            if (kill == 0)
            {
                client = (await doomed.Api.PostAsync("clients", new { name = "Weekly" })).Id;
                id = (await doomed.Api.UploadAsync(client, string.Join('\n', lines))).Id;
            }
            await Eventually.ReadAsync(() => doomed.Api.GetAsync($"imports/{id}"), import => (int)import.Json["added"] > done);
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

    /// <summary>DummyHost as a process of its own. Its batches are tiny, so that the import is far from done when it is killed.</summary>
    private sealed class HostProcess(Process process) : IDisposable
    {
        public ApiCaller Api { get; private set; }

        public static async Task<HostProcess> StartAsync(TestDatabase database)
        {
            string[] arguments =
            [
                "DummyHost.dll", "--urls=http://127.0.0.1:0", "--environment=Production", $"--Database:Provider={database.Provider}",
                $"--ConnectionStrings:Default={database.ConnectionString}", $"--DummyHost:ApiKey={TestHost.AdministratorKey}",
                "--MemberValidator:Verifier:Provider=None", "--MemberValidator:Imports:BatchSize=4",
                "--MemberValidator:Imports:Lease=00:00:02",
                "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Information",
            ];
            var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                WorkingDirectory = AppContext.BaseDirectory,
                RedirectStandardOutput = true,
            });
            var host = new HostProcess(process);
            while (host.Api is null)
            {
                var line = await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("DummyHost did not start.");
                if (Regex.Match(line, @"listening on: (\S+)") is { Success: true } listening)
                    host.Api = new ApiCaller(new Uri(listening.Groups[1].Value), TestHost.AdministratorKey);
            }
            _ = process.StandardOutput.ReadToEndAsync();
            return host;
        }

        public void Kill()
        {
            process.Kill();
            process.WaitForExit();
        }

        public void Dispose()
        {
            Kill();
            process.Dispose();
        }
    }
}
