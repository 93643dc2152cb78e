using System.Text.Json.Nodes;

namespace MemberValidator.Engine.Tests.Web.Api;

public class AddressApiTests
{
    [Theory, Databases]
    public async Task PreFlight_gives_each_recorded_case_its_result_and_writes_nothing(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var route = $"clients/{await host.AddClientAsync()}/pre-flight";
        var cases = JsonNode.Parse(
            await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Cases", "addresses.json")))["cases"].AsArray();

        foreach (var expected in cases.Select(each => each.AsObject()))
        {
            var (input, code) = ((string)expected["input"], (string)expected["code"]);
            var reply = await host.Administrator.PostAsync(route, new { email = input });
            Assert.Equal(
                (input, code, code is null), (input, (string)reply.Json["codes"].AsArray().FirstOrDefault(), (bool)reply.Json["ok"]));
            foreach (var field in new[] { "email", "suggestion" }.Where(expected.ContainsKey))
                Assert.Equal((string)expected[field], reply[field]);
        }

        Assert.NotEmpty(cases);
        Assert.Empty(await host.AllAsync<Member>());
        Assert.Empty(await host.AllAsync<EmailAddress>());
    }

    [Fact]
    public async Task PreFlight_says_what_is_wrong_and_hides_a_trap_from_a_client()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        await host.AddAsync(new SpamTrap { Value = "trap@example.org" });

        async Task<string> FirstAsync(ApiCaller caller, string email, string field) =>
            (string)(await caller.PostAsync($"clients/{client}/pre-flight", new { email })).Json[field][0];

        Assert.Equal("has a space before the @", await FirstAsync(host.Administrator, "ana ruiz@example.org", "messages"));
        Assert.Equal("spam_trap", await FirstAsync(host.Administrator, "trap@example.org", "codes"));
        Assert.Equal("not_permitted", await FirstAsync(host.UserOf(client), "trap@example.org", "codes"));
    }

    [Fact]
    public async Task SpotCheck_with_no_verifier_is_unknown_except_for_our_own_traps()
    {
        await using var host = await TestHost.StartAsync();
        await host.AddAsync(new SpamTrap { Value = "trap@example.org" });
        var api = host.Administrator;

        Assert.Equal(
            """{"email":"ana@gmail.con","verdict":"unknown","suggestion":"ana@gmail.com","codes":[],"messages":[]}""",
            (await api.PostAsync("spot-check", new { email = "Ana@gmail.con" })).Text);
        Assert.Equal("spam_trap", (await api.PostAsync("spot-check", new { email = "trap@example.org" }))["verdict"]);
        Assert.Equal("email: invalid", (await api.PostAsync("spot-check", new { email = "ana" })).Outcome);
    }

    [Theory, Databases]
    public async Task SpamTraps_takes_ten_thousand_with_repeats_and_stores_none_of_a_faulty_report(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var api = host.Administrator;
        var emails = Enumerable.Range(0, 10_001).Select(number => $"Trap{number}@traps.example").ToList();

        Assert.Equal("emails: too_many", (await api.PostAsync("spam-traps", new { emails })).Outcome);
        Assert.Equal("emails: invalid", (await api.PostAsync("spam-traps", new { emails = new[] { emails[0], "gmail.com" } })).Outcome);
        Assert.Equal("emails: blank", (await api.PostAsync("spam-traps", new { })).Outcome);
        Assert.Empty(await host.AllAsync<SpamTrap>());

        Assert.Equal(204, (await api.PostAsync("spam-traps", new { emails = new[] { emails[0], emails[0] } })).Status);
        Assert.Equal(204, (await api.PostAsync("spam-traps", new { emails = emails[..10_000] })).Status);
        Assert.Equal(10_000, (await host.AllAsync<SpamTrap>()).Count(trap => trap.ReportedBy == "administrator"));
    }
}
