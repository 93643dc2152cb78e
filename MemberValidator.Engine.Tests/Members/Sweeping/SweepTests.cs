using MemberValidator.Engine.Tests.Verification;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Members.Sweeping;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members.Sweeping;

public class SweepTests : VerifyingTests
{
    [Theory, Databases]
    public async Task Sweep_members_with_no_verdict_are_checked_once_and_follow_it(Provider provider)
    {
        var host = await StartAsync(provider);
        await SeedAsync(host, MemberStatus.Active, "ann@a.com", "bad@a.com", "trap@a.com", "Bad.Case@A.com", "Bob@A.com", "no address");
        await SeedAsync(host, MemberStatus.Undeliverable, "ann@a.com", "bad@a.com");
        await SeedAsync(host, MemberStatus.Pending, "bad@a.com", "pending@a.com");
        await SeedAsync(host, MemberStatus.Unsubscribed, "ann@a.com", "left@a.com");

        await SweepAsync(host);
        Clock.Now += TimeSpan.FromDays(200);
        await SweepAsync(host);

        Assert.Equal(["ann@a.com", "bad.case@a.com", "bad@a.com", "bob@a.com", "trap@a.com"], Vendor.Emails.Order(StringComparer.Ordinal));
        Assert.Equal(
            [
                "ann@a.com Active", "bad@a.com Undeliverable", "trap@a.com Undeliverable", "Bad.Case@A.com Undeliverable",
                "Bob@A.com Active", "no address Active", "ann@a.com Undeliverable", "bad@a.com Undeliverable",
                "bad@a.com Pending", "pending@a.com Pending", "ann@a.com Unsubscribed", "left@a.com Unsubscribed",
            ],
            await StatusesAsync(host));
    }

    [Theory, Databases]
    public async Task Sweep_checks_no_override_revives_nobody_suppressed_and_pays_for_no_known_trap(Provider provider)
    {
        var host = await StartAsync(provider);
        var client = await SeedAsync(host, MemberStatus.Undeliverable, "ann@a.com");
        await SeedAsync(host, MemberStatus.Active, "bad1@a.com", "known@a.com");
        await host.AddAsync(new Suppression { Email = "ann@a.com", Reason = SuppressionReason.Bounced });
        await host.AddAsync(new SpamTrap { Value = "known@a.com" });
        foreach (var email in Many("bad", 2))
            await host.Administrator.PostAsync($"clients/{client}/members/manual-override", new { email, reason = "Asked by phone" });

        await SweepAsync(host);
        await SweepAsync(host);

        // The other client's bad1 is checked, and that verdict is later than the override.
        Assert.Equal(
            [
                "ann@a.com Undeliverable", "bad1@a.com Undeliverable", "known@a.com Undeliverable", "bad0@a.com Active",
                "bad1@a.com Undeliverable",
            ],
            await StatusesAsync(host));
        Assert.Equal(["ann@a.com", "bad1@a.com"], Vendor.Emails.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Sweep_revives_a_member_whose_bad_verdict_gives_way_to_a_good_one()
    {
        var host = await StartAsync(Provider.Sqlite, "Sweep:Stale=true");
        await SeedAsync(host, MemberStatus.Undeliverable, "ann@a.com");
        await host.AddAsync(new EmailAddress { Address = "ann@a.com", Verdict = Verdict.Undeliverable, VerifiedAt = DateTime.UnixEpoch });

        await SweepAsync(host);

        Assert.Equal(["ann@a.com Active"], await StatusesAsync(host));
    }

    [Theory, Databases]
    public async Task Sweep_unknown_verdict_is_retried_with_back_off(Provider provider)
    {
        var host = await StartAsync(provider);
        await AddAsync(host, await host.AddClientAsync(), "down@a.com");
        var calls = new List<int>();

        foreach (var minutes in new[] { 14, 1, 59, 1, 239 })
        {
            Clock.Now += TimeSpan.FromMinutes(minutes);
            await SweepAsync(host);
            calls.Add(Vendor.Requests.Count);
        }

        Assert.Equal([1, 2, 2, 3, 3], calls);
        Vendor.Reply = _ => VendorStandIn.AtData("invalid", 400);
        Clock.Now += TimeSpan.FromMinutes(1);
        await SweepAsync(host);
        Assert.Equal(["down@a.com Undeliverable"], await StatusesAsync(host));
    }

    [Theory, Databases]
    public async Task Sweep_stale_and_dns_verdicts_are_checked_only_where_the_host_asks(Provider provider)
    {
        var plain = await StartAsync(provider);
        var eager = await StartAsync(provider, "Sweep:Stale=true");
        var free = await StartAsync(provider, "Provider=Dns", "Sweep:Stale=true");
        var client = await plain.AddClientAsync();
        await AddAsync(plain, client, "old@a.com");
        Clock.Now += TimeSpan.FromDays(90);
        await AddAsync(plain, client, "young@a.com");
        await AddAsync(free, client, "bad@a.com");
        Vendor.Requests.Clear();

        await SweepAsync(plain);
        Assert.Empty(Vendor.Requests);

        await SweepAsync(eager);
        await SweepAsync(eager);
        await SweepAsync(free);
        Assert.Equal(["bad@a.com", "old@a.com"], Vendor.Emails.Order(StringComparer.Ordinal));
        Assert.Equal(["old@a.com Active", "young@a.com Active", "bad@a.com Undeliverable"], await StatusesAsync(plain));
    }

    [Theory, Databases]
    public async Task Sweep_address_found_bad_by_another_check_needs_no_call(Provider provider)
    {
        var host = await StartAsync(provider, "Sweep:DailyBudget=0");
        await SeedAsync(host, MemberStatus.Active, "bad@a.com", "ann@a.com");
        await AddAsync(host, await host.AddClientAsync(), "bad@a.com");

        await SweepAsync(host);

        Assert.Single(Vendor.Requests);
        Assert.Equal(["bad@a.com Undeliverable", "ann@a.com Active"], await StatusesAsync(host));
    }

    [Theory, Databases]
    public async Task Sweep_apps_at_once_share_one_daily_budget_and_pay_for_no_address_twice(Provider provider)
    {
        string[] settings = ["Sweep:DailyBudget=50", "Concurrency=2"];
        TestHost[] apps =
            [await StartAsync(provider, settings), await StartAsync(provider, settings), await StartAsync(provider, settings)];
        await SeedAsync(apps[0], MemberStatus.Active, Many("ann", 80));

        await Task.WhenAll(apps.Select(app => Task.Run(() => SweepAsync(app))));
        await SweepAsync(apps[0]);
        Assert.Equal(50, Vendor.Requests.Count);

        Clock.Now += TimeSpan.FromHours(16);
        await Task.WhenAll(apps.Select(app => Task.Run(() => SweepAsync(app))));
        await SweepAsync(apps[0]);
        Assert.Equal(Many("ann", 80).Order(StringComparer.Ordinal), Vendor.Emails.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("Provider=Dns", 0)]
    [InlineData("DnsFirst=true", 2)]
    public async Task Sweep_free_checks_use_no_budget(string setting, int paid)
    {
        var host = await StartAsync(Provider.Sqlite, setting, "Sweep:DailyBudget=2");
        await SeedAsync(host, MemberStatus.Active, Many("ann", 3));
        await SeedAsync(host, MemberStatus.Active, Enumerable.Range(0, 5).Select(number => $"ann{number}@gone.com"));

        await SweepAsync(host);

        Assert.Equal(paid, Vendor.Requests.Count);
        Assert.Equal(5, (await host.AllAsync<Member>()).Count(member => member.Status == MemberStatus.Undeliverable));
    }

    [Fact]
    public async Task Sweep_during_an_outage_stops_and_keeps_its_budget()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1", "Sweep:DailyBudget=60");
        await SeedAsync(host, MemberStatus.Active, Many("ann", 50));
        Vendor.Reply = _ => VendorStandIn.Http(500);

        await SweepAsync(host);
        Assert.Equal(10, Vendor.Requests.Count);

        Vendor.Reply = VendorStandIn.ByName;
        Clock.Now += TimeSpan.FromHours(1);
        await SweepAsync(host);
        Assert.Equal(50, (await host.AllAsync<EmailAddress>()).Count(row => row.Verdict == Verdict.Deliverable));
    }

    [Theory, Databases]
    public async Task Sweep_large_table_takes_the_newest_first_and_goes_on_where_it_stopped(Provider provider)
    {
        var host = await StartAsync(provider);
        var emails = Many("ann", 35);
        await SeedAsync(host, MemberStatus.Active, emails);

        await SweepInWindowsOfTwoAsync(host);
        Assert.Equal(emails[15..].Order(StringComparer.Ordinal), Vendor.Emails.Order(StringComparer.Ordinal));

        await SeedAsync(host, MemberStatus.Active, "new@a.com");
        await SweepInWindowsOfTwoAsync(host);
        Assert.Equal(36, Vendor.Requests.Count);

        await using (var scope = host.Scope())
        {
            await scope.Db.Set<Member>().Where(member => member.Email == "ann30@a.com")
                .ExecuteUpdateAsync(set => set.SetProperty(member => member.Email, "changed@a.com"));
        }

        await SweepInWindowsOfTwoAsync(host);
        Assert.Equal("changed@a.com", Vendor.Emails[^1]);
    }

    [Theory]
    [InlineData("Sweep:Enabled=false")]
    [InlineData("Provider=None")]
    public async Task Sweep_switched_off_does_nothing(string setting)
    {
        var host = await StartAsync(Provider.Sqlite, setting);
        await SeedAsync(host, MemberStatus.Active, "bad@a.com");

        await SweepAsync(host);

        Assert.Empty(await VerdictsAsync(host));
    }

    [Fact]
    public async Task Sweep_runs_by_itself_on_its_schedule()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Settings = Vendor.Settings.With("Sweep:Interval=00:00:01") });

        await host.AddAsync(new Member { ClientId = await host.AddClientAsync(), Email = "bad@a.com" });

        await Eventually.ReadAsync(() => StatusesAsync(host), statuses => statuses is ["bad@a.com Undeliverable"]);
    }

    private static async Task SweepInWindowsOfTwoAsync(TestHost host)
    {
        await using var scope = host.Scope();
        var sweep = scope.Get<VerificationSweep>();
        sweep.WindowSize = 2;
        await sweep.RunAsync(default);
    }
}
