extern alias sample;

using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Verification;
using MemberValidator.Engine.Tests.Verification.StandIns;
using sample::OverridesSample.Jobs;

namespace MemberValidator.Engine.Tests.Hosts.Sample;

public sealed class HangfireTests : IDisposable
{
    private const int Rows = 1000;
    private readonly string _mail = Directory.CreateTempSubdirectory("member-validator-mail-").FullName;

    public void Dispose() => Directory.Delete(_mail, recursive: true);

    [Fact, NeedsPostgreSql]
    public async Task An_import_whose_worker_is_killed_is_finished_by_the_other_with_exact_counts()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.PostgreSql);
        using var first = await StartWorkerAsync(database, "first");
        using var second = await StartWorkerAsync(database, "second");
        var client = (await first.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;

        // The test holds the key of a row in the middle of the file, so the import cannot get past it before the kill.
        await using var blocker = await database.OpenAsync();
        await blocker.RowsAsync($"""
            BEGIN;
            INSERT INTO "Member" ("ClientId", "Email", "Status", "Channel", "CreatedAt", "UpdatedAt")
            VALUES ({client}, 'p500@x.org', 1, 0, now(), now())
            """);
        var lines = Enumerable.Range(0, Rows).Select(n => (n % 10) switch { 3 => $"info@d{n}.org", 7 => "p0@x.org", _ => $"p{n}@x.org" });
        var import = (await first.Administrator.UploadAsync(client, string.Join('\n', lines))).Id;

        var blockerId = (await blocker.RowsAsync("SELECT pg_backend_pid()"))[0];
        var blocked = $"SELECT application_name FROM pg_stat_activity WHERE {blockerId} = ANY(pg_blocking_pids(pid))";
        var importer = (await Eventually.ReadAsync(() => database.RowsAsync(blocked), names => names.Count > 0))[0];
        var (doomed, survivor) = importer == "first" ? (first, second) : (second, first);
        doomed.Kill();
        Assert.Equal("running 1000 = 400 + 100", (await survivor.Administrator.GetAsync($"imports/{import}")).Counts());
        await blocker.RowsAsync("ROLLBACK");

        Assert.Equal("completed 1000 = 800 + 200", (await survivor.Administrator.EndOfAsync(import)).Counts());
        Assert.Equal(["800 800 200"], await database.RowsAsync("""
            SELECT (SELECT count(*) FROM "Member"), (SELECT count(*) FROM "AuditEntry" WHERE "Model" = 'Member'),
                (SELECT count(*) FROM "ImportRow")
            """));

        await survivor.Anonymous.PostAsync($"clients/{client}/signups", new { email = "ana@example.org" });
        Assert.StartsWith("The Gazette", (await PickupFolder.MailAsync(_mail, "ana@example.org")).Subject);
        Assert.Superset(
            new HashSet<string> { "imports", "send-mail", "verification-sweep" },
            (await database.RowsAsync("SELECT value FROM hangfire_gazette.set WHERE key = 'recurring-jobs'")).ToHashSet());
        var succeeded = "SELECT DISTINCT arguments::jsonb ->> 0 FROM hangfire_gazette.job WHERE statename = 'Succeeded'";
        await Eventually.ReadAsync(() => database.RowsAsync(succeeded), kinds =>
            kinds.Contains("\"imports\"") && kinds.Contains("\"send-mail\""));
    }

    [Fact, NeedsPostgreSql]
    public async Task The_sweep_runs_on_its_schedule_and_mail_leaves_while_it_waits()
    {
        using var vendor = new VendorStandIn();
        var release = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        vendor.Before = request => request.Email == "bad@x.org" ? release.Task : Task.CompletedTask;
        await using var database = await TestDatabase.EmptyAsync(Provider.PostgreSql);
        using var worker = await StartWorkerAsync(database, "only", vendor.Settings.With("Sweep:Interval=00:00:05", "Timeout=00:05:00"));
        var client = (await worker.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;
        await database.RowsAsync($"""
            INSERT INTO "Member" ("ClientId", "Email", "Status", "Channel", "CreatedAt", "UpdatedAt")
            VALUES ({client}, 'bad@x.org', {(int)MemberStatus.Active}, 0, now(), now())
            """);

        await Eventually.ReadAsync(() => Task.FromResult(vendor.Requests.Count), count => count > 0);
        await worker.Anonymous.PostAsync($"clients/{client}/signups", new { email = "ana@example.org" });
        await PickupFolder.MailAsync(_mail, "ana@example.org");
        release.SetResult();

        var status = """SELECT "Status" FROM "Member" WHERE "Email" = 'bad@x.org'""";
        await Eventually.ReadAsync(() => database.RowsAsync(status), rows => rows[0] == $"{(int)MemberStatus.Undeliverable}");
        Assert.Equal(["bad@x.org", "ana@example.org"], vendor.Emails);
    }

    [Theory]
    [InlineData("00:00:01", "*/5 * * * * *")]
    [InlineData("00:00:30", "*/30 * * * * *")]
    [InlineData("00:15:30", "0 */15 * * * *")]
    [InlineData("06:00:00", "0 0 */6 * * *")]
    [InlineData("7.00:00:00", "0 0 0 * * *")]
    public void CronFor_an_interval_fires_at_least_that_often(string interval, string cron) =>
        Assert.Equal(cron, HangfireWorkers.CronFor(TimeSpan.Parse(interval, System.Globalization.CultureInfo.InvariantCulture)));

    [Fact]
    public void Hangfire_on_SQLite_names_the_cure() => Assert.Contains(
        "Set Database:Provider to PostgreSql",
        Assert.Throws<InvalidOperationException>(() => sample::OverridesSample.SampleApp.CreateBuilder(new()
        {
            Args = ["--Hangfire:Enabled=true", "--Database:Provider=Sqlite", "--hostBuilder:reloadConfigOnChange=false"],
        })).Message);

    private Task<HostProcess> StartWorkerAsync(TestDatabase database, string name, Dictionary<string, string> settings = null) =>
        HostProcess.StartAsync(SampleHost.Project, database, new Dictionary<string, string>(settings ?? [])
        {
            ["ConnectionStrings:Default"] = $"{database.ConnectionString};Application Name={name}",
            ["Hangfire:Enabled"] = "true",
            ["MemberValidator:Imports:BatchSize"] = "100",
            ["MemberValidator:Imports:Lease"] = "00:00:05",
            ["MemberValidator:Mail:PickupDirectory"] = _mail,
        });
}
