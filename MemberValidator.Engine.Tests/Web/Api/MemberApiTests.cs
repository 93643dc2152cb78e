using System.Text;
using System.Text.Json.Nodes;
using MemberValidator.Engine.Tests.Members;

namespace MemberValidator.Engine.Tests.Web.Api;

public class MemberApiTests
{
    [Theory, Databases]
    public async Task Members_are_added_refused_listed_and_unsubscribed_as_the_contract_has_it(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var api = host.Administrator;
        var client = await api.PostAsync("clients", new { name = "The Weekly" });
        var members = $"clients/{client.Id}/members";

        var added = await api.PostAsync(members, new { email = "Ana@example.org", firstName = "Ana" });
        var again = await api.PostAsync(members, new { email = "ana@example.org" });
        var unsubscribed = await api.PostAsync($"members/{added.Id}/unsubscribe");
        await api.PostAsync($"members/{added.Id}/unsubscribe");

        Assert.Equal((201, "the-weekly"), (client.Status, client["slug"]));
        Assert.Equal(
            $$"""{"id":{{added.Id}},"email":"ana@example.org","firstName":"Ana","lastName":null,"status":"active","channel":"admin",""",
            added.Text[..added.Text.IndexOf("\"clientId\"", StringComparison.Ordinal)]);
        Assert.Equal(($"{client.Id}", added["createdAt"]), (added["clientId"], added["updatedAt"]));
        Assert.EndsWith("Z", added["createdAt"]);
        Assert.Equal(("email: taken", """{"email":["already subscribed"]}"""), (again.Outcome, again.Json["errors"].ToJsonString()));
        Assert.Equal("unsubscribed", unsubscribed["status"]);
        Assert.Equal("email: suppressed", (await api.PostAsync(members, new { email = "ana@example.org" })).Outcome);
        Assert.Equal("unsubscribed", (await api.PostAsync($"members/{added.Id}/recertify"))["status"]);
        Assert.Single(await host.AllAsync<Suppression>());
    }

    [Theory, Databases]
    public async Task List_pages_in_id_order(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        foreach (var name in new[] { "cy", "ana", "bo" })
            await host.CertifyAsync(client, $"{name}@example.org");
        await host.CertifyAsync(await host.AddClientAsync(), "di@example.org");

        var first = await host.Administrator.GetAsync($"clients/{client}/members?limit=2");
        var last = await host.Administrator.GetAsync($"clients/{client}/members?limit=2&after={first["next"]}");

        Assert.Equal(["cy@example.org", "ana@example.org"], EmailsIn(first));
        Assert.Equal(["bo@example.org"], EmailsIn(last));
        Assert.Equal(("3", null), (last["total"], last["next"]));
        Assert.Equal(400, (await host.Administrator.GetAsync($"clients/{client}/members?limit=0")).Status);
        Assert.Equal(400, (await host.Administrator.GetAsync($"clients/{client}/members?after=x")).Status);
    }

    [Fact]
    public async Task Client_channel_answers_an_administrator_as_it_would_a_client()
    {
        await using var host = await TestHost.StartAsync();
        var members = $"clients/{await host.AddClientAsync()}/members";
        var api = host.Administrator;
        await api.PostAsync("spam-traps", new { emails = new[] { "trap@example.org" } });

        var trap = await api.PostAsync(members, new { email = "trap@example.org", channel = "client", permission = true });

        Assert.Equal("email: not_permitted", trap.Outcome);
        Assert.DoesNotContain("trap", trap.Text, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(
            "permission: permission", (await api.PostAsync(members, new { email = "ana@example.org", channel = "client" })).Outcome);
        Assert.Equal("channel: inclusion", (await api.PostAsync(members, new { email = "ana@example.org", channel = "import" })).Outcome);
    }

    [Theory, Databases]
    public async Task ManualOverride_skips_the_rules_but_not_what_the_table_demands(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var route = $"clients/{await host.AddClientAsync(memberLimit: 0)}/members/manual-override";
        (string Email, string Reason, string Outcome)[] cases =
        [
            ("Info@Mailinator.com", "Asked for", "201"), ("info@mailinator.com", "Again", "email: taken"),
            ("ana@localhost", "Intranet", "201"),
            ("ana", "No at", "email: invalid"), ("a@b@c", "Two", "email: invalid"), ("a\r\n@b", "Break", "email: invalid"),
            (new string('a', 253) + "@b", "Long", "email: invalid"), ("", "Empty", "email: blank"),
            ("bo@example.org", " ", "reason: blank"), ("bo@example.org", new string('x', 1001), "reason: too_long"),
        ];

        foreach (var (email, reason, outcome) in cases)
            Assert.Equal(outcome, (await host.Administrator.PostAsync(route, new { email, reason })).Outcome);
        Assert.Equal(2, (await host.AllAsync<Override>()).Count);
    }

    [Theory, Databases]
    public async Task Recertify_finds_a_trap_unless_dateCheck_is_false(Provider provider)
    {
        await using var host =
            await TestHost.StartAsync(provider, new HostSetup { Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" } });
        await host.Administrator.PostAsync("spam-traps", new { domains = new[] { "example.org" } });
        var member = await host.AddUncheckedAsync(await host.AddClientAsync(), "ana@example.org");

        Assert.Equal("active", (await host.Administrator.PostAsync($"members/{member.Id}/recertify", new { dateCheck = false }))["status"]);
        Assert.Equal("undeliverable", (await host.Administrator.PostAsync($"members/{member.Id}/recertify"))["status"]);
    }

    [Theory]
    [InlineData("{", 400)]
    [InlineData("null", 400)]
    [InlineData("[]", 400)]
    [InlineData("""{"email": 7}""", 400)]
    [InlineData("""{"email": "a\ud800@example.org"}""", 400)]
    [InlineData("", 422)]
    [InlineData("""{"email": null}""", 422)]
    [InlineData("""{"email": "ana@example.org", "status": "pending", "id": 5}""", 201)]
    public async Task Body_of_any_shape_gets_a_clear_status(string body, int status)
    {
        await using var host = await TestHost.StartAsync();

        var reply = await host.Administrator.PostAsync(
            $"clients/{await host.AddClientAsync()}/members", new StringContent(body, Encoding.UTF8, "application/json"));

        Assert.Equal(status, reply.Status);
    }

    [Theory]
    [InlineData(0, 422)]
    [InlineData(1, 413)]
    public async Task Body_is_read_up_to_its_limit(int over, int status)
    {
        await using var host = await TestHost.StartAsync();
        var body = $$"""{"email":"{{new string('a', (1024 * 1024) - 12 + over)}}"}""";

        Assert.Equal(
            status, (await host.Administrator.PostAsync($"clients/{await host.AddClientAsync()}/members", new StringContent(body))).Status);
    }

    [Fact]
    public async Task Unknown_id_is_404_on_every_route()
    {
        await using var host = await TestHost.StartAsync();
        var body = new { email = "ana@example.org", reason = "Why not" };

        string[] routes =
        [
            "clients/9/members", "clients/9/members/manual-override", "clients/9/pre-flight",
            "members/9/recertify", "members/9/unsubscribe",
        ];

        foreach (var route in routes)
            Assert.Equal((route, 404), (route, (await host.Administrator.PostAsync(route.Replace("9", "987654"), body)).Status));
        Assert.Equal(404, (await host.Administrator.GetAsync("clients/987654/members")).Status);
    }

    private static IEnumerable<string> EmailsIn(ApiReply page) => ((JsonArray)page.Json["items"]).Select(item => (string)item["email"]);
}
