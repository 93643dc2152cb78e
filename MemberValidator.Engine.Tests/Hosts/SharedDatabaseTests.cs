using MemberValidator.Engine.Tests.Hosts.Sample;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Verification.StandIns;

namespace MemberValidator.Engine.Tests.Hosts;

public sealed class SharedDatabaseTests : IDisposable
{
    private readonly VendorStandIn _vendor = new();
    private readonly string _mail = Directory.CreateTempSubdirectory("member-validator-mail-").FullName;

    public void Dispose()
    {
        _vendor.Dispose();
        Directory.Delete(_mail, recursive: true);
    }

    // One story, since each process takes seconds to start.
    [Fact, NeedsPostgreSql]
    public async Task Two_different_hosts_share_members_verdicts_and_links_but_not_jobs()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.PostgreSql);
        using var owner = await StartAsync("DummyHost", database);
        var ownersTables = await TablesAsync(database);
        using var guest = await StartAsync(SampleHost.Project, database, ("MemberValidator:Jobs:RunInProcess", "false"));
        Assert.Equal(["AuditEntry", "Interest", "Note", "__GazetteMigrations"], (await TablesAsync(database)).Except(ownersTables));
        var (dummy, sample) = (owner.Administrator, guest.Administrator);
        var weekly = (await dummy.PostAsync("clients", new { name = "Weekly" })).Id;
        var monthly = (await sample.PostAsync("clients", new { name = "Monthly" })).Id;

        Assert.Equal("201", await AddAsync(dummy, weekly, "ana@example.org"));
        Assert.Equal("email: taken", await AddAsync(sample, weekly, "Ana@example.org"));
        Assert.Equal("201", await AddAsync(sample, monthly, "ana@example.org"));
        Assert.Equal("email: taken", await AddAsync(dummy, monthly, "ana@example.org"));
        Assert.Equal(["ana@example.org"], _vendor.Emails);

        // The guest runs no jobs yet. The owner passes over its import to run a later one of its own.
        var guestsImport = (await sample.UploadAsync(monthly, "by.guest@example.org")).Id;
        Assert.Equal("completed 1 = 1 + 0", (await dummy.ImportAsync(weekly, "by.owner@example.org")).Counts());
        Assert.Equal("queued", (await dummy.GetAsync($"imports/{guestsImport}"))["status"]);

        using var guestsWorker = await StartAsync(SampleHost.Project, database);
        Assert.Equal("completed 1 = 1 + 0", (await dummy.EndOfAsync(guestsImport)).Counts());
        Assert.Equal(["ana@example.org", "by.guest@example.org"], await database.RowsAsync("""
            SELECT m."Email" FROM "AuditEntry" a JOIN "Member" m ON m."Id" = a."RecordId" AND a."Model" = 'Member' ORDER BY 1
            """));

        foreach (var (email, signsUpOn, confirmsOn) in new[] { ("bo@example.org", owner, guest), ("cy@example.org", guest, owner) })
        {
            await signsUpOn.Anonymous.PostAsync($"clients/{weekly}/signups", new { email });
            await confirmsOn.Anonymous.ConfirmAsync(await PickupFolder.MailAsync(_mail, email));
            Assert.Equal("active", (string)(await dummy.ItemsAsync($"clients/{weekly}/members"))
                .Single(each => (string)each["email"] == email)["status"]);
        }

        Assert.Distinct(_vendor.Emails);

        // With the owner down, the guest passes over an import of the owner's in the same way.
        owner.Kill();
        var ownersImport = (await sample.ItemsAsync($"clients/{weekly}/imports")).Single()["id"];
        await database.RowsAsync($"""UPDATE "Import" SET "Status" = {(int)Models.ImportStatus.Queued} WHERE "Id" = {ownersImport}""");
        Assert.Equal("completed 1 = 1 + 0", (await guestsWorker.Administrator.ImportAsync(monthly, "later@example.org")).Counts());
        Assert.Equal("queued", (await sample.GetAsync($"imports/{ownersImport}"))["status"]);
    }

    [Fact, NeedsPostgreSql]
    public async Task A_host_works_on_tables_to_which_their_owner_has_added_a_column_and_relationships()
    {
        await using var owner = await SampleHost.StartAsync(Provider.PostgreSql);
        await using var other = await TestHost.StartAsync(Provider.PostgreSql, new HostSetup { Database = owner.Database });
        await owner.Staff.PostAsync("/readers", new { owner.ClientId, email = "ana@example.org", phone = "555", note = "Met at the fair" });

        var import = await other.Administrator.ImportAsync(owner.ClientId, "ana@example.org\nbo@example.org");
        await using (var scope = other.Scope())
            await scope.Db.Set<Member>().Where(member => member.Email == "ana@example.org").ExecuteDeleteAsync();

        Assert.Equal("1:taken", await other.Administrator.RefusedAsync(import));
        Assert.Equal(["bo@example.org"], await other.EmailsAsync());
        Assert.Empty(await owner.Database.RowsAsync("SELECT * FROM \"Note\""));
    }

    private static async Task<string> AddAsync(ApiCaller host, long client, string email) =>
        (await host.PostAsync($"clients/{client}/members", new { email })).Outcome;

    private static Task<List<string>> TablesAsync(TestDatabase database) =>
        database.RowsAsync("SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1");

    private Task<HostProcess> StartAsync(string project, TestDatabase database, params (string Key, string Value)[] more) =>
        HostProcess.StartAsync(project, database, _vendor.Settings.Concat(more.ToDictionary()).Concat(new Dictionary<string, string>
        {
            ["Database:OwnsTables"] = "false",
            ["MemberValidator:Mail:PickupDirectory"] = _mail,
        }));
}
