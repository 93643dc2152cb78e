using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Imports.Running;
using MemberValidator.Models;
using MemberValidator.Verification;
using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Verification;

public class VerifiedImportTests : VerifyingTests
{
    [Fact]
    public async Task Import_100_000_rows_over_2_000_domains_asks_dns_once_for_each_domain()
    {
        // Every tenth domain does not exist. The others take an MX query and an A query.
        Dns.Set(Enumerable.Range(0, 2000).Where(number => number % 10 != 0).SelectMany(number => DnsStandIn.Mail($"firm-{number}.com")));
        var host = await StartAsync(Provider.Sqlite, "Provider=Dns");

        var import = await ImportAsync(host, Enumerable.Range(0, 100_000).Select(row => $"reader{row}@firm-{row % 2000}.com"));

        Assert.Equal(("90000", "10000"), (import["added"], import["refused"]));
        Assert.Equal(2000 + 1800, Dns.Queries.Count);
    }

    [Theory, Databases]
    public async Task Import_stores_every_verdict_but_logs_a_good_domain_once(Provider provider)
    {
        var host = await StartAsync(provider, "Provider=Dns");

        await ImportAsync(host, ["ann@a.com", "bob@a.com", "ann@gone.com", "bob@gone.com"]);

        Assert.Equal(
            ["ann@a.com Risky Dns", "ann@gone.com Undeliverable Dns", "bob@a.com Risky Dns", "bob@gone.com Undeliverable Dns"],
            await VerdictsAsync(host));
        Assert.Equal(["mx", "nxdomain", "nxdomain"], (await host.AllAsync<global::Verification>()).Select(row => row.RawCode).Order());
    }

    [Fact]
    public async Task Import_stores_only_what_a_decorator_of_the_None_verifier_answers_itself()
    {
        var host = await StartAsync(Provider.Sqlite, engine => engine.Services.Decorate<IEmailVerifier, KnowsAnn>(), "Provider=None");

        await ImportAsync(host, ["ann@a.com", "bob@a.com"]);

        Assert.Equal(["ann@a.com Deliverable None"], await VerdictsAsync(host));
        Assert.Equal("ann@a.com", Assert.Single(await host.AllAsync<global::Verification>()).Address);
    }

    [Theory, Databases]
    public async Task Import_pays_once_for_each_address_that_the_free_rules_pass(Provider provider)
    {
        var host = await StartAsync(provider);
        await AddAsync(host, await host.AddClientAsync(), "known@a.com");
        string[] rows = ["ann@a.com", "ANN@a.com", "info@a.com", "no@at@a.com", "bad@a.com", "trap@a.com", "known@a.com", "down@a.com"];

        var import = await ImportAsync(host, rows);

        Assert.Equal(["ann@a.com", "bad@a.com", "down@a.com", "known@a.com", "trap@a.com"], Vendor.Emails.Order(StringComparer.Ordinal));
        Assert.Equal(("3", "5"), (import["added"], import["refused"]));
        Assert.Single(await host.AllAsync<SpamTrap>());
    }

    [Fact]
    public async Task Import_dry_run_makes_no_paid_call_and_says_so()
    {
        var host = await StartAsync(Provider.Sqlite, "RefuseUnknown=true");
        await CheckAsync(host, "bad.known@a.com");

        var import = await ImportAsync(host, ["ann@a.com", "bad@a.com", "bad.known@a.com"], dryRun: true);

        Assert.Single(Vendor.Requests);
        Assert.Equal(("2", "1"), (import["added"], import["refused"]));
        Assert.Contains("no paid verification call", import["warnings"]);
    }

    [Fact]
    public async Task Import_vendor_never_answers_and_the_breaker_keeps_it_moving()
    {
        Vendor.Hold();
        var time = new FakeTimeProvider();
        var host = await StartAsync(
            Provider.Sqlite, engine => engine.Services.AddSingleton<TimeProvider>(time), "Timeout=00:00:01", "Concurrency=1");

        var importing = ImportAsync(host, Many("ann", 1000));
        for (var calls = 1; calls <= Breaker.MinimumCalls; calls++)
        {
            await VerifierTesting.UntilAsync(() => Vendor.Requests.Count == calls);
            time.Advance(TimeSpan.FromSeconds(1));
        }

        await VerifierTesting.UntilAsync(() => importing.IsCompleted);
        Assert.Equal("1000", (await importing)["added"]);
        Assert.Equal(Breaker.MinimumCalls, Vendor.Requests.Count);
        Assert.Equal(1000, (await host.AllAsync<EmailAddress>()).Count(row => row is { Verdict: Verdict.Unknown, RetryAt: not null }));
    }

    [Theory, Databases]
    public async Task Import_waiting_for_the_vendor_holds_no_lock_on_its_client(Provider provider)
    {
        var host = await StartAsync(provider, "Concurrency=3");
        var release = Vendor.Hold();

        var importing = ImportAsync(host, Many("ann", 20));
        await VerifierTesting.UntilAsync(() => Vendor.Requests.Count >= 3);
        await using (var scope = host.Scope())
            Assert.Equal(1, await scope.Db.Set<Client>().ExecuteUpdateAsync(set => set.SetProperty(client => client.Name, "Renamed")));

        Assert.Equal(3, Vendor.Requests.Count);
        release.SetResult();
        Assert.Equal("20", (await importing)["added"]);
    }

    [Fact]
    public async Task Import_pays_only_for_as_many_addresses_as_it_takes_to_fill_the_list()
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync(memberLimit: 3);

        var upload = await host.Administrator.UploadAsync(client, $"email\nbad@a.com\n{string.Join('\n', Many("ann", 30))}");
        await host.RunJobAsync("imports");

        Assert.Equal("completed 31 = 3 + 28", (await host.Administrator.EndOfAsync(upload.Id)).Counts());
        Assert.Equal(["ann0@a.com", "ann1@a.com", "ann2@a.com", "bad@a.com"], Vendor.Emails.Order());
    }

    private static async Task<ApiReply> ImportAsync(TestHost host, IEnumerable<string> emails, bool dryRun = false)
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("true"), "permission" },
            { new StringContent(dryRun ? "true" : "false"), "dryRun" },
            { new StringContent(string.Join('\n', emails.Prepend("email"))), "file", "list.csv" },
        };
        var queued = await host.Administrator.PostAsync($"clients/{await host.AddClientAsync()}/imports", form);
        await host.RunJobAsync(ImportJob.Kind);

        var import = await host.Administrator.GetAsync($"imports/{queued.Id}");
        Assert.Equal("completed", import["status"]);
        return import;
    }

    private sealed class KnowsAnn(IEmailVerifier inner) : IEmailVerifier
    {
        public string Name => inner.Name;

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
            email == "ann@a.com" ? Task.FromResult(new VerifierAnswer(Verdict.Deliverable)) : inner.VerifyAsync(email, cancellationToken);
    }
}
