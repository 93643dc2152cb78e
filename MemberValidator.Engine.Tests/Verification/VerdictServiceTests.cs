using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Verification;

public class VerdictServiceTests : VerifyingTests
{
    [Theory, Databases]
    public async Task Check_stores_verdicts_raw_codes_and_traps(Provider provider)
    {
        var host = await StartAsync(provider);

        await CheckAsync(host, "ann@a.com", "bad@a.com", "down@a.com", "trap@a.com", "ann@a.com");

        Assert.Equal(
            ["ann@a.com Deliverable AtData", "bad@a.com Undeliverable AtData", "down@a.com Unknown AtData", "trap@a.com SpamTrap AtData"],
            await VerdictsAsync(host));
        Assert.Equal(
            ["invalid/400", "outage:http_500", "safetosend/50", "trap/525"],
            (await host.AllAsync<global::Verification>()).Select(row => row.RawCode).Order(StringComparer.Ordinal));
        var trap = Assert.Single(await host.AllAsync<SpamTrap>());
        Assert.Equal(("trap@a.com", "AtData"), (trap.Value, trap.ReportedBy));
    }

    [Theory, Databases]
    public async Task Check_concurrent_and_back_to_back_makes_one_call_and_one_record(Provider provider)
    {
        var host = await StartAsync(provider);

        var answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Task.Run(() => CheckAsync(host, "trap@a.com"))));
        await CheckAsync(host, "trap@a.com");

        Assert.All(answers, answer => Assert.Equal(Verdict.SpamTrap, answer["trap@a.com"].Verdict));
        Assert.Single(Vendor.Requests);
        Assert.Single(await host.AllAsync<global::Verification>());
    }

    [Theory, Databases]
    public async Task Check_apps_race_over_the_same_addresses_and_each_has_one_row(Provider provider)
    {
        TestHost[] apps = [await StartAsync(provider), await StartAsync(provider), await StartAsync(provider)];
        string[] emails = [.. Many("ann", 30), .. Many("trap", 30), .. Many("full", 30)];

        // The first round races to insert, and the second to update.
        for (var round = 0; round < 2; round++)
        {
            await Task.WhenAll(apps.Select((app, index) => Task.Run(() => CheckAsync(app, [.. emails.Skip(index * 5).Reverse()]))));
            Clock.Now += TimeSpan.FromDays(100);
        }

        Assert.Equal(90, (await VerdictsAsync(apps[0])).Length);
        Assert.Equal(30, (await apps[0].AllAsync<SpamTrap>()).Count);
        Assert.Equal(Vendor.Requests.Count, (await apps[0].AllAsync<global::Verification>()).Count);
    }

    [Theory, Databases]
    public async Task Check_outage_keeps_the_known_verdict(Provider provider)
    {
        var host = await StartAsync(provider);
        await CheckAsync(host, "bad@a.com");
        Clock.Now += TimeSpan.FromDays(100);
        Vendor.Reply = _ => VendorStandIn.Http(500);

        Assert.Equal(Verdict.Unknown, (await CheckAsync(host, "bad@a.com"))["bad@a.com"].Verdict);
        Assert.Equal(["bad@a.com Undeliverable AtData"], await VerdictsAsync(host));
    }

    [Theory, Databases]
    public async Task Check_by_dns_replaces_a_paid_verdict_only_once_it_is_old(Provider provider)
    {
        var paying = await StartAsync(provider);
        var free = await StartAsync(provider, "Provider=Dns");
        await CheckAsync(paying, "ann@a.com");

        await CheckAsync(free, "ann@a.com");
        Assert.Equal(["ann@a.com Deliverable AtData"], await VerdictsAsync(free));

        Clock.Now += TimeSpan.FromDays(90);
        await CheckAsync(free, "ann@a.com");
        Assert.Equal(["ann@a.com Risky Dns"], await VerdictsAsync(free));

        await CheckAsync(paying, "ann@a.com");
        Assert.Equal(["ann@a.com Deliverable AtData"], await VerdictsAsync(free));
    }

    [Theory, Databases]
    public async Task Check_rolled_back_with_the_hosts_transaction_is_not_paid_for_again(Provider provider)
    {
        var host = await StartAsync(provider);
        await using (var scope = host.Scope())
        await using (await scope.Db.Database.BeginTransactionAsync())
            await scope.Get<VerdictService>().CheckAsync(["ann@a.com"], CheckMode.Normal, default);
        Assert.Empty(await VerdictsAsync(host));

        await CheckAsync(host, "ann@a.com");

        Assert.Single(Vendor.Requests);
        Assert.Equal(["ann@a.com Deliverable AtData"], await VerdictsAsync(host));
    }

    [Fact]
    public async Task Check_many_addresses_asks_a_bounded_number_at_once_with_no_transaction_open()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=4");
        await using var scope = host.Scope();
        var release = Vendor.Hold();

        var checking = scope.Get<VerdictService>().CheckAsync(Many("ann", 40), CheckMode.Normal, default);
        await VerifierTesting.UntilAsync(() => Vendor.Requests.Count >= 4);
        await host.AddClientAsync();

        Assert.Equal(4, Vendor.Requests.Count);
        Assert.Null(scope.Db.Database.CurrentTransaction);
        release.SetResult();
        Assert.Equal(40, (await checking).Count(pair => pair.Value.Verdict == Verdict.Deliverable));
    }

    [Fact]
    public async Task Check_cancelled_stores_what_was_paid_for()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1");
        await using var scope = host.Scope();
        using var cancel = new CancellationTokenSource();
        Vendor.Before = request => request.Email == "bob@a.com" ? cancel.CancelAsync() : Task.CompletedTask;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => scope.Get<VerdictService>().CheckAsync(["ann@a.com", "bob@a.com", "cyd@a.com"], CheckMode.Normal, cancel.Token));

        Assert.Contains("ann@a.com Deliverable AtData", await VerdictsAsync(host));
        Assert.DoesNotContain("cyd@a.com", Vendor.Emails);
    }

    [Theory]
    [InlineData("Provider=AtData", Verdict.Unknown, Verdict.Unknown)]
    [InlineData("DnsFirst=true", Verdict.Unknown, Verdict.Undeliverable)]
    [InlineData("Provider=Dns", Verdict.Risky, Verdict.Undeliverable)]
    public async Task Check_dry_run_pays_and_stores_nothing(string setting, Verdict live, Verdict dead)
    {
        var host = await StartAsync(Provider.Sqlite, setting);
        await using var scope = host.Scope();

        var answers = await scope.Get<VerdictService>().CheckAsync(["ann@a.com", "ann@gone.com"], CheckMode.DryRun, default);

        Assert.Equal((live, dead), (answers["ann@a.com"].Verdict, answers["ann@gone.com"].Verdict));
        Assert.Empty(Vendor.Requests);
        Assert.Empty(await VerdictsAsync(host));
        Assert.Empty(await host.AllAsync<global::Verification>());
    }

    [Fact]
    public async Task Check_dns_failure_is_remembered_for_a_batch_but_not_for_one_address()
    {
        var host = await StartAsync(Provider.Sqlite, "Provider=Dns");
        Dns.Set("a.com SERVFAIL");
        await CheckAsync(host, "ann@a.com");
        Dns.Set(DnsStandIn.Mail("a.com"));

        Assert.Equal(Verdict.Unknown, (await CheckAsync(host, "ann@a.com", "bob@a.com"))["ann@a.com"].Verdict);
        Assert.Equal(Verdict.Risky, (await CheckAsync(host, "ann@a.com"))["ann@a.com"].Verdict);
    }

    [Fact]
    public async Task Check_large_paid_batch_is_stored_as_it_goes()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1");
        var storedBeforeTheLast = 0;
        Vendor.Before = async _ => storedBeforeTheLast = (await VerdictsAsync(host)).Length;

        await CheckAsync(host, Many("ann", 40));

        Assert.Equal(32, storedBeforeTheLast);
    }

    [Fact]
    public async Task Check_dns_first_pays_for_all_but_dead_domains()
    {
        Dns.Set("ill.com SERVFAIL");
        var host = await StartAsync(Provider.Sqlite, "DnsFirst=true");

        await CheckAsync(host, "ann@a.com", "ann@gone.com", "ann@ill.com");

        Assert.Equal(["ann@a.com", "ann@ill.com"], Vendor.Emails.Order(StringComparer.Ordinal));
        Assert.Contains("ann@gone.com Undeliverable Dns", await VerdictsAsync(host));
    }
}
