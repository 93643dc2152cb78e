using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Verification;

public class HostVerifierTests
{
    private delegate Task<VerifierAnswer> Script(Ledger ledger);

    [Fact]
    public async Task UseVerifier_concurrent_calls_each_get_their_own_scope()
    {
        var ledgers = new System.Collections.Concurrent.ConcurrentBag<Ledger>();
        using var rig = Rig(ledger =>
        {
            ledgers.Add(ledger);
            return Task.FromResult(new VerifierAnswer(Verdict.Deliverable, "ok"));
        });

        var answers = await Task.WhenAll(rig.AskAsync("ann@a.com"), rig.AskAsync("bob@a.com"));

        Assert.All(answers, answer => Assert.Equal(new VerifierAnswer(Verdict.Deliverable, "ok"), answer));
        Assert.Equal(2, ledgers.Distinct().Count(ledger => ledger.Disposed));
    }

    [Fact]
    public async Task UseVerifier_registered_as_a_singleton_outlives_its_calls()
    {
        using var rig = new VerifierRig([], services => new MemberValidatorBuilder(services.AddSingleton<Shared>()).UseVerifier<Shared>());

        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync()).Verdict);
        Assert.False(rig.Services.GetRequiredService<Shared>().Disposed);
    }

    [Theory]
    [InlineData(typeof(InvalidOperationException))]
    [InlineData(typeof(TaskCanceledException))]
    public async Task UseVerifier_it_throws_is_unknown_and_logged_without_the_message(Type type)
    {
        using var rig = Rig(_ => throw (Exception)Activator.CreateInstance(type, "?key=secret"));

        Assert.Equal(Outage.Threw, await rig.AskAsync());
        Assert.Contains(rig.Log, line => line.Contains($"Own threw {type.FullName}"));
        Assert.DoesNotContain(rig.Log, line => line.Contains("secret"));
    }

    [Fact]
    public async Task UseVerifier_it_blocks_and_ignores_the_token_is_unknown_at_the_deadline()
    {
        var time = new FakeTimeProvider();
        var release = new TaskCompletionSource<VerifierAnswer>();
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var rig = Rig(
            _ =>
            {
                entered.SetResult();
                return Task.FromResult(release.Task.Result);
            },
            time);

        var asking = rig.AskAsync();
        await entered.Task;
        time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(Outage.Timeout, await asking);
        release.SetResult(new(Verdict.Deliverable));
    }

    [Fact]
    public async Task UseVerifier_senseless_answers_are_made_safe()
    {
        var answers = new Queue<VerifierAnswer>([null, new((Verdict)42), new(Verdict.Risky, "a\0\n" + new string('x', 5000), "not one")]);
        using var rig = Rig(_ => Task.FromResult(answers.Dequeue()));

        Assert.Equal(Outage.Unreadable, await rig.AskAsync());
        Assert.Equal(Outage.Unreadable, await rig.AskAsync());
        Assert.Equal(new VerifierAnswer(Verdict.Risky, "a??".PadRight(VerifierResult.MaxTextLength, 'x')), await rig.AskAsync());
    }

    [Theory]
    [InlineData("Dns", Verdict.Risky)]
    [InlineData("AtData", Verdict.Deliverable)]
    [InlineData("None", Verdict.Unknown)]
    public async Task Decorate_wraps_the_configured_verifier(string provider, Verdict inner)
    {
        using var dns = new DnsStandIn(DnsStandIn.Mail("a.com"));
        using var vendor = new VendorStandIn();
        using var rig = new VerifierRig(
            vendor.Settings.With($"Provider={provider}", $"Dns:Servers:0={dns.Address}"),
            services => services.Decorate<IEmailVerifier, NoBobs>());

        Assert.Equal(inner, (await rig.AskAsync("ann@a.com")).Verdict);
        Assert.Equal(Verdict.Undeliverable, (await rig.AskAsync("bob@a.com")).Verdict);
        Assert.Equal(inner, (await rig.AskAsync("cyd@a.com")).Verdict);
    }

    private static VerifierRig Rig(Script script, TimeProvider time = null) => new(
        new Dictionary<string, string>().With("Provider=None", "Timeout=00:01:00"),
        services => new MemberValidatorBuilder(services.AddScoped<Ledger>().AddSingleton(script).AddSingleton(time ?? TimeProvider.System))
            .UseVerifier<OwnVerifier>());

    private class Ledger : IDisposable
    {
        public bool Disposed { get; private set; }

        public void Dispose() => Disposed = true;
    }

    private sealed class Shared : Ledger, IEmailVerifier
    {
        public string Name => "Shared";

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
            Task.FromResult(new VerifierAnswer(Verdict.Deliverable));
    }

    private sealed class OwnVerifier(Script script, Ledger ledger) : IEmailVerifier
    {
        public string Name => "Own";

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) => script(ledger);
    }

    private sealed class NoBobs(IEmailVerifier inner) : IEmailVerifier
    {
        public string Name => inner.Name;

        public async Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
            email == "bob@a.com" ? new(Verdict.Undeliverable) : await inner.VerifyAsync(email, cancellationToken);
    }
}
