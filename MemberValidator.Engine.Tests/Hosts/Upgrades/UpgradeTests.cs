using MemberValidator.Engine.Tests.Imports;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Hosts.Upgrades;

public class UpgradeTests
{
    public static MatrixTheoryData<string, Provider> Formats =>
        new(Directory.GetDirectories(StoredFormat.Folder).Select(Path.GetFileName), [Provider.Sqlite, Provider.PostgreSql]);

    [Theory, MemberData(nameof(Formats))]
    public async Task A_database_of_an_earlier_format_migrates_reads_back_whole_and_carries_on(string number, Provider provider)
    {
        var format = new StoredFormat(number, provider);
        var contents = format.Contents;
        await using var database = await TestDatabase.EmptyAsync(provider);
        await format.RestoreIntoAsync(database);
        await using var host = await TestHost.StartAsync(provider, new HostSetup
        {
            Database = database,
            Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" },
            Engine = engine => engine.Services.AddSingleton<TimeProvider>(new FakeTimeProvider(contents.WrittenAt)),
        });
        await using var scope = host.Scope();

        await scope.Db.Database.MigrateAsync();

        // Later formats may add models and properties, but must keep every value of this one.
        var today = StoredFormat.RowsOf(scope.Db);
        foreach (var (model, rows) in contents.Rows)
        {
            var properties = rows[0].AsObject().Select(property => property.Key).ToList();
            Assert.Equal(ValuesOf(rows), ValuesOf(today[model]));

            IEnumerable<string> ValuesOf(System.Text.Json.Nodes.JsonNode table) =>
                table.AsArray().SelectMany(row => properties.Select(property => $"{model}.{property} = {row[property]?.ToJsonString()}"));
        }

        await CarryOnAsync(host, contents);
        if (contents.UnsubscribePath is { } path)
            await LeaveAsync(host, path);
    }

    // Links in old newsletters, erasures and held rows all depend on more than the values that were compared.
    private static async Task LeaveAsync(TestHost host, string unsubscribePath)
    {
        var api = host.Administrator;
        await host.Anonymous.PostAsync(unsubscribePath, new FormUrlEncodedContent([new("List-Unsubscribe", "One-Click")]));
        var member = (await host.AllAsync<Member>()).Single(each => each.Email == "stays@gmail.con");
        Assert.Equal(MemberStatus.Unsubscribed, member.Status);
        var erased = await api.PostAsync($"clients/{member.ClientId}/members", new { email = "erased@example.org" });
        Assert.Equal("email: suppressed", erased.Outcome);

        var held = await api.GetAsync($"imports/{(await api.ItemsAsync($"clients/{member.ClientId}/imports"))[1]["id"]}");
        var answers = new[] { new { id = held.Json["questions"][0]["id"], subscribed = true } };
        await api.PostAsync($"imports/{held.Id}/answers", new { answers });
        await host.RunJobAsync("imports");
        Assert.Equal("completed 1 = 1 + 0", (await api.GetAsync($"imports/{held.Id}")).Counts());
    }

    private static async Task CarryOnAsync(TestHost host, FormatContents contents)
    {
        var api = host.Administrator;
        var client = (long)(await api.ItemsAsync("clients"))[0]["id"];
        Assert.Equal("email: taken", (await api.PostAsync($"clients/{client}/members", new { email = "ana@example.org" })).Outcome);
        Assert.Equal("201", (await api.PostAsync($"clients/{client}/members", new { email = "new@example.org" })).Outcome);

        await host.Anonymous.PostAsync(contents.ConfirmationPath);
        Assert.Equal(MemberStatus.Active, (await host.AllAsync<Member>()).Single(member => member.Email == "pending@example.org").Status);

        await host.RunJobAsync("imports");
        await host.RunJobAsync("send-mail");
        var imports = await Task.WhenAll(
            (await api.ItemsAsync($"clients/{client}/imports")).Select(each => api.GetAsync($"imports/{each["id"]}")));
        Assert.Equal(["completed 3 = 1 + 2", "completed 2 = 1 + 1"], imports.Select(import => import.Counts()));
        Assert.Contains("sales@example.org,Sal", (await api.GetAsync($"imports/{imports[0].Id}/refused.csv")).Text);
        Assert.Contains("/confirm/", (await host.NextMailAsync("unsent@example.org")).Text);
    }
}
