using System.Diagnostics.Metrics;
using MemberValidator.Engine.Tests.Verification.StandIns;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;

namespace MemberValidator.Engine.Tests.Verification;

public class VerifiedMemberTests : VerifyingTests
{
    [Theory, Databases]
    public async Task Certify_each_verdict_has_its_outcome(Provider provider)
    {
        var host = await StartAsync(provider);
        var client = await host.AddClientAsync();
        var outcomes = new List<string>();

        foreach (var name in new[] { "ann", "maybe", "bad", "trap", "full", "down" })
            outcomes.Add((await AddAsync(host, client, $"{name}@a.com")).Outcome);

        Assert.Equal(["201", "201", "email: undeliverable", "email: spam_trap", "201", "201"], outcomes);
        Assert.Equal("trap@a.com", Assert.Single(await host.AllAsync<SpamTrap>()).Value);
    }

    [Theory, Databases]
    public async Task Certify_verdict_serves_every_client_and_app_until_it_ages_out(Provider provider)
    {
        var first = await StartAsync(provider);
        var second = await StartAsync(provider, "Provider=FreshAddress");
        await AddAsync(first, await first.AddClientAsync(), "Bad@A.com");

        Clock.Now += TimeSpan.FromDays(89);
        Assert.Equal("email: undeliverable", (await AddAsync(first, await first.AddClientAsync(), "bad@a.com")).Outcome);
        Assert.Equal("email: undeliverable", (await AddAsync(second, await first.AddClientAsync(), "bad@a.com")).Outcome);
        Assert.Equal(["bad@a.com"], Vendor.Emails);

        Clock.Now += TimeSpan.FromDays(1);
        Vendor.Reply = _ => VendorStandIn.AtData("safetosend", 50);
        Assert.Equal("201", (await AddAsync(first, await first.AddClientAsync(), "bad@a.com")).Outcome);
    }

    [Theory, Databases]
    public async Task Certify_dns_verdict_never_stands_in_for_a_vendors_but_a_vendors_does_for_dns(Provider provider)
    {
        var free = await StartAsync(provider, "Provider=Dns");
        var paying = await StartAsync(provider);

        Assert.Equal("201", (await AddAsync(free, await free.AddClientAsync(), "bad@a.com")).Outcome);
        Assert.Equal("email: undeliverable", (await AddAsync(paying, await free.AddClientAsync(), "bad@a.com")).Outcome);
        Assert.Equal("email: undeliverable", (await AddAsync(free, await free.AddClientAsync(), "bad@a.com")).Outcome);
    }

    [Fact]
    public async Task Free_refusals_pre_flights_overrides_and_plain_saves_cost_no_call()
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync();
        await host.AddAsync(new Member { ClientId = client, Email = "taken@a.com" }, new SpamTrap { Value = "known@a.com" });

        foreach (var email in new[] { "", "no at", "info@a.com", "ann@mailinator.com", "taken@a.com", "known@a.com" })
            Assert.Equal(422, (await AddAsync(host, client, email)).Status);
        Assert.Equal(422, (await host.UserOf(client).PostAsync($"clients/{client}/members", new { email = "unasked@a.com" })).Status);
        var full = await host.AddClientAsync(memberLimit: 1);
        await host.AddAsync(new Member { ClientId = full, Email = "first@a.com" });
        var pastTheLimit = new { email = "second@a.com", permission = true };
        Assert.Equal(422, (await host.UserOf(full).PostAsync($"clients/{full}/members", pastTheLimit)).Status);
        Assert.Equal(200, (await host.Administrator.PostAsync($"clients/{client}/pre-flight", new { email = "bob@a.com" })).Status);
        var overriding = new { email = "cyd@a.com", reason = "Asked by phone" };
        Assert.Equal(201, (await host.Administrator.PostAsync($"clients/{client}/members/manual-override", overriding)).Status);

        Assert.Empty(Vendor.Requests);
    }

    [Fact]
    public async Task Certify_host_refuses_unknown_and_the_refusal_is_not_remembered()
    {
        var host = await StartAsync(Provider.Sqlite, "RefuseUnknown=true");
        var client = await host.AddClientAsync();
        Vendor.Reply = _ => VendorStandIn.Http(401);

        Assert.Equal("email: unverified", (await AddAsync(host, client, "ann@a.com")).Outcome);
        await host.Anonymous.PostAsync($"clients/{client}/signups", new { email = "bo@a.com" });
        Assert.Equal(["bo@a.com Pending"], await StatusesAsync(host));
        var health = await host.Anonymous.GetAsync("/health");
        Assert.Equal((200, "Degraded"), (health.Status, health.Text));

        Vendor.Reply = VendorStandIn.ByName;
        Assert.Equal("201", (await AddAsync(host, client, "ann@a.com")).Outcome);
    }

    [Fact]
    public async Task SpotCheck_gives_the_vendors_correction_and_pays_once()
    {
        var host = await StartAsync(Provider.Sqlite);
        Vendor.Reply = _ => VendorStandIn.AtData("invalid", 310, "ann@acme.com");

        for (var time = 0; time < 2; time++)
        {
            var reply = await host.Administrator.PostAsync("spot-check", new { email = "Ann@Amce.com" });
            Assert.Equal(("ann@amce.com", "undeliverable", "ann@acme.com"), (reply["email"], reply["verdict"], reply["suggestion"]));
        }

        Assert.Single(Vendor.Requests);
        Assert.Empty(await host.AllAsync<Member>());
    }

    [Theory, Databases]
    public async Task Recertify_follows_the_vendor_both_ways_and_ignores_an_outage(Provider provider)
    {
        var host = await StartAsync(provider);
        var member = (await AddAsync(host, await host.AddClientAsync(), "ann@a.com")).Id;
        var statuses = new List<string>();
        var (bad, down, good) = (VendorStandIn.AtData("invalid", 400), VendorStandIn.Http(500), VendorStandIn.AtData("valid", 45));

        foreach (var reply in new[] { down, bad, down, good })
        {
            Vendor.Reply = _ => reply;
            statuses.Add(await RecertifyAsync(host, member));
        }

        Assert.Equal(["active", "undeliverable", "undeliverable", "active"], statuses);
        Assert.Equal(["ann@a.com Risky AtData"], await VerdictsAsync(host));
        await host.Administrator.PostAsync($"members/{member}/recertify", new { dateCheck = false });
        Assert.Equal(5, Vendor.Requests.Count);
    }

    [Fact]
    public async Task Recertify_by_dns_skips_the_cache_but_does_not_revive_what_a_vendor_found_dead()
    {
        var free = await StartAsync(Provider.Sqlite, "Provider=Dns");
        var paying = await StartAsync(Provider.Sqlite);
        var client = await free.AddClientAsync();
        var (ann, bad) = ((await AddAsync(free, client, "ann@a.com")).Id, (await AddAsync(free, client, "bad@a.com")).Id);
        await RecertifyAsync(paying, bad);

        Dns.Set("a.com MX 0 .");
        Assert.Equal("undeliverable", await RecertifyAsync(free, ann));
        Dns.Set(DnsStandIn.Mail("a.com"));

        Assert.Equal("active", await RecertifyAsync(free, ann));
        Assert.Equal("undeliverable", await RecertifyAsync(free, bad));
    }

    [Theory, Databases("ann@a.com"), Databases("bad@a.com")]
    public async Task Recertify_member_unsubscribes_during_the_call_and_stays_so(Provider provider, string email)
    {
        var host = await StartAsync(provider);
        await SeedAsync(host, MemberStatus.Undeliverable, email);
        var member = (await host.AllAsync<Member>())[0].Id;
        Vendor.Before = _ => host.Administrator.PostAsync($"members/{member}/unsubscribe");

        Assert.Equal("unsubscribed", await RecertifyAsync(host, member));
        Assert.Equal("unsubscribed", await RecertifyAsync(host, member));
        Assert.Single(Vendor.Requests);
    }

    [Theory, Databases]
    public async Task Recertify_address_changes_during_the_call_and_the_old_verdict_is_not_applied(Provider provider)
    {
        var host = await StartAsync(provider);
        await SeedAsync(host, MemberStatus.Active, "bad@a.com");
        Vendor.Before = async _ =>
        {
            await using var scope = host.Scope();
            await scope.Db.Set<Member>().ExecuteUpdateAsync(set => set.SetProperty(member => member.Email, "ann@a.com"));
        };

        await RecertifyAsync(host, (await host.AllAsync<Member>())[0].Id);

        Assert.Equal(["ann@a.com Active"], await StatusesAsync(host));
    }

    [Fact]
    public async Task Metrics_count_outcomes_calls_latency_reuse_and_skipped_calls()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1");
        var meters = host.App.Services.GetRequiredService<IMeterFactory>();
        using var outcomes = new MetricCollector<long>(meters, "MemberValidator", "member_validator.outcomes");
        using var calls = new MetricCollector<long>(meters, "MemberValidator", "member_validator.verifier.calls");
        using var reused = new MetricCollector<long>(meters, "MemberValidator", "member_validator.verifier.reused");
        using var skipped = new MetricCollector<long>(meters, "MemberValidator", "member_validator.verifier.skipped");
        using var duration = new MetricCollector<double>(meters, "MemberValidator", "member_validator.verifier.duration");

        foreach (var email in new[] { "ann@a.com", "ann@a.com", "trap@a.com", "info@a.com" })
            await AddAsync(host, await host.AddClientAsync(), email);
        await CheckAsync(host, Many("down", 20));

        Assert.Equal(["admin added: 2", "admin spam_trap: 1", "admin role: 1"], Totals(outcomes, "channel", "code"));
        Assert.Equal(["AtData deliverable: 1", "AtData spam_trap: 1", "AtData outage: 8"], Totals(calls, "verifier", "result"));
        Assert.Equal(["AtData: 1"], Totals(reused, "verifier"));
        Assert.Equal(["AtData: 12"], Totals(skipped, "verifier"));
        Assert.Equal(10, duration.GetMeasurementSnapshot().Count(measurement => measurement.Value > 0));
    }

    [Fact]
    public async Task Public_pre_flight_does_not_tell_that_an_address_has_been_verified()
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync();
        Task<ApiReply> AskAsync() => host.Anonymous.PostAsync($"clients/{client}/signups/pre-flight", new { email = "ann@amce.com" });
        var before = await AskAsync();
        Vendor.Reply = _ => VendorStandIn.AtData("invalid", 310, "ann@acme.com");

        Assert.Equal("email: undeliverable", (await AddAsync(host, client, "ann@amce.com")).Outcome);

        Assert.Equal(before, await AskAsync());
    }

    private static IEnumerable<string> Totals(MetricCollector<long> metric, params string[] tags) => metric.GetMeasurementSnapshot()
        .GroupBy(measurement => string.Join(' ', tags.Select(tag => measurement.Tags[tag])))
        .Select(group => $"{group.Key}: {group.Sum(measurement => measurement.Value)}");
}
