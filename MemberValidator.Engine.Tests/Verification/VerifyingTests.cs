using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Members.Sweeping;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Verification;

/// <summary>The stand-ins, a calendar that tests can turn, and a database that several apps may share.</summary>
public abstract class VerifyingTests : IAsyncDisposable
{
    private readonly List<TestHost> _hosts = [];

    protected VendorStandIn Vendor { get; } = new();

    protected DnsStandIn Dns { get; } = new(DnsStandIn.Mail("a.com"));

    protected Calendar Clock { get; } = new();

    /// <summary>Starts an app on the database of the first. Its verifier is the AtData stand-in, and its jobs run only when told.</summary>
    protected Task<TestHost> StartAsync(Provider provider, params string[] settings) => StartAsync(provider, _ => { }, settings);

    protected async Task<TestHost> StartAsync(Provider provider, Action<MemberValidatorBuilder> engine, params string[] settings)
    {
        var all = Vendor.Settings.With([$"Dns:Servers:0={Dns.Address}", .. settings]);
        all["MemberValidator:Jobs:RunInProcess"] = "false";
        all["MemberValidator:Jobs:App"] = $"app-{_hosts.Count}";
        _hosts.Add(await TestHost.StartAsync(provider, new HostSetup
        {
            Settings = all,
            Database = _hosts.FirstOrDefault()?.Database,
            Engine = builder =>
            {
                builder.Services.AddSingleton<TimeProvider>(Clock);
                engine(builder);
            },
        }));
        return _hosts[^1];
    }

    protected static async Task<IReadOnlyDictionary<string, VerifierAnswer>> CheckAsync(TestHost host, params string[] emails)
    {
        await using var scope = host.Scope();
        return await scope.Get<VerdictService>().CheckAsync(emails, CheckMode.Normal, default);
    }

    protected static Task<ApiReply> AddAsync(TestHost host, long client, string email) =>
        host.Administrator.PostAsync($"clients/{client}/members", new { email });

    protected static async Task<string> RecertifyAsync(TestHost host, long member) =>
        (await host.Administrator.PostAsync($"members/{member}/recertify", new { }))["status"];

    protected static Task SweepAsync(TestHost host) => host.RunJobAsync(VerificationSweep.Kind);

    /// <summary>Stores members as an old app did, with no rules and no verdicts.</summary>
    protected static async Task<long> SeedAsync(TestHost host, MemberStatus status, params IEnumerable<string> emails)
    {
        var client = await host.AddClientAsync();
        await using var scope = host.Scope();
        scope.Db.AddRange(emails.Select(email => new Member { ClientId = client, Email = email, Status = status }));
        await scope.Db.SaveChangesWithoutValidationAsync();
        return client;
    }

    protected static async Task<string[]> StatusesAsync(TestHost host) =>
        [.. (await host.AllAsync<Member>()).OrderBy(member => member.Id).Select(member => $"{member.Email} {member.Status}")];

    protected static async Task<string[]> VerdictsAsync(TestHost host) =>
    [
        .. (await host.AllAsync<EmailAddress>()).Select(row => $"{row.Address} {row.Verdict} {row.Verifier}").Order(StringComparer.Ordinal),
    ];

    protected static string[] Many(string name, int count) => [.. Enumerable.Range(0, count).Select(number => $"{name}{number}@a.com")];

    public async ValueTask DisposeAsync()
    {
        foreach (var host in Enumerable.Reverse(_hosts))
            await host.DisposeAsync();
        Vendor.Dispose();
        Dns.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The date stands still until a test moves it, while timers run in real time.</summary>
    protected sealed class Calendar : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2030, 1, 1, 8, 0, 0, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
