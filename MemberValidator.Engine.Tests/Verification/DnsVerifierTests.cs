using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Verification;

public class DnsVerifierTests
{
    [Theory]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 m.com; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 m.com; m.com AAAA 2001:db8::1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 m.com; m.com A 10.0.0.1; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 gone.com; a.com MX 20 m.com; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 ill.com; a.com MX 20 m.com; ill.com SERVFAIL; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 0 .; a.com MX 10 m.com; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com CNAME b.com; b.com MX 10 m.com; m.com CNAME n.com; n.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com ALIAS b.com; b.com MX 10 m.com; m.com ALIAS n.com; n.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com BIG; a.com MX 10 m.com; m.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "mx", "a.com MX 10 xn--bcher-kva.com; xn--bcher-kva.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "implicit_mx", "a.com A 192.0.2.1")]
    [InlineData(Verdict.Risky, "implicit_mx", "a.com AAAA 2001:db8::1")]
    [InlineData(Verdict.Risky, "implicit_mx", "a.com CNAME b.com; b.com A 192.0.2.1")]
    [InlineData(Verdict.Undeliverable, "no_mail_host", "a.com NS n.com")]
    [InlineData(Verdict.Undeliverable, "no_mail_host", "a.com A 127.0.0.1")]
    [InlineData(Verdict.Undeliverable, "nxdomain", "b.com A 192.0.2.1")]
    [InlineData(Verdict.Undeliverable, "nxdomain", "a.com CNAME gone.com")]
    [InlineData(Verdict.Undeliverable, "null_mx", "a.com MX 0 .; a.com A 192.0.2.1")]
    [InlineData(Verdict.Undeliverable, "no_usable_mx", "a.com MX 10 gone.com; a.com A 192.0.2.1")]
    [InlineData(Verdict.Undeliverable, "no_usable_mx", "a.com MX 10 localhost; localhost A 192.0.2.1")]
    [InlineData(Verdict.Unknown, "servfail", "a.com SERVFAIL")]
    [InlineData(Verdict.Unknown, "servfail", "a.com MX 10 gone.com; a.com MX 20 ill.com; ill.com SERVFAIL")]
    [InlineData(Verdict.Unknown, "outage:refused", "a.com REFUSED")]
    [InlineData(Verdict.Unknown, "outage:unreadable", "a.com REFERRAL")]
    [InlineData(Verdict.Unknown, "alias_loop", "a.com ALIAS b.com; b.com ALIAS a.com")]
    public async Task Verify_zone_gives_verdict(Verdict verdict, string code, string zone)
    {
        using var dns = new DnsStandIn(zone.Split(';'));
        using var rig = new VerifierRig(dns.Settings);

        Assert.Equal(new VerifierAnswer(verdict, code), await rig.AskAsync());
    }

    [Theory]
    [InlineData("A 127.0.0.1")]
    [InlineData("A 0.0.0.0")]
    [InlineData("A 10.1.2.3")]
    [InlineData("A 172.31.0.1")]
    [InlineData("A 192.168.0.1")]
    [InlineData("A 169.254.7.7")]
    [InlineData("AAAA ::1")]
    [InlineData("AAAA ::")]
    [InlineData("AAAA fd00::1")]
    [InlineData("AAAA fe80::1")]
    [InlineData("AAAA ::ffff:10.0.0.1")]
    public async Task Verify_private_mail_host_is_usable_only_on_an_intranet(string record)
    {
        using var dns = new DnsStandIn("a.com MX 10 m.com", $"m.com {record}");
        using var internet = new VerifierRig(dns.Settings);
        using var intranet = new VerifierRig(dns.Settings.With("Dns:AllowPrivateHosts=true"));

        Assert.Equal(Verdict.Undeliverable, (await internet.AskAsync()).Verdict);
        Assert.Equal(Verdict.Risky, (await intranet.AskAsync()).Verdict);
    }

    [Theory]
    [InlineData("a.com GARBAGE")]
    [InlineData("a.com BROKEN")]
    [InlineData("a.com CUT; a.com MX 10 m.com")]
    public async Task Verify_damaged_reply_is_an_outage_without_waiting(string zone)
    {
        using var dns = new DnsStandIn(zone.Split(';'));
        using var rig = new VerifierRig(dns.Settings, new FakeTimeProvider());

        Assert.Contains(await rig.AskAsync(), new[] { Outage.Unreadable, Outage.Unreachable });
    }

    [Fact]
    public async Task Verify_first_mail_host_never_resolves_uses_the_next()
    {
        var time = new FakeTimeProvider();
        using var dns = new DnsStandIn("a.com MX 10 slow.com", "a.com MX 20 m.com", "slow.com SILENT", "m.com A 192.0.2.1");
        using var rig = new VerifierRig(dns.Settings.With("Timeout=00:00:05"), time);

        var asking = rig.AskAsync();
        await VerifierTesting.UntilAsync(() => dns.Queries.Contains("A slow.com"));
        time.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(Verdict.Risky, (await asking).Verdict);
    }

    [Theory]
    [InlineData("ann@a..b.com")]
    [InlineData("ann@.a.com")]
    [InlineData("ann@")]
    [InlineData("ann@aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.com")]
    public async Task Verify_impossible_domain_asks_nothing(string email)
    {
        using var dns = new DnsStandIn();
        using var rig = new VerifierRig(dns.Settings);

        Assert.Equal(new VerifierAnswer(Verdict.Undeliverable, "bad_domain"), await rig.AskAsync(email));
        Assert.Empty(dns.Queries);
    }

    [Fact]
    public async Task Verify_cancelled_throws()
    {
        using var dns = new DnsStandIn("a.com SILENT");
        using var rig = new VerifierRig(dns.Settings);
        using var cancel = new CancellationTokenSource();

        var asking = rig.AskAsync(cancellationToken: cancel.Token);
        await VerifierTesting.UntilAsync(() => !dns.Queries.IsEmpty);
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asking);
    }

    [Theory]
    [InlineData("a.com MX 0 .", 15 * 60)]
    [InlineData("b.com MX 0 .", 15 * 60)]
    [InlineData("a.com SERVFAIL", 30)]
    public async Task Verify_many_addresses_asks_once_until_the_answer_is_old(string zone, int seconds)
    {
        var time = new FakeTimeProvider();
        using var dns = new DnsStandIn(zone);
        using var rig = new VerifierRig(dns.Settings, time);

        await Task.WhenAll(Enumerable.Range(0, 50).Select(number => Task.Run(() => rig.AskAsync($"ann{number}@a.com"))));
        time.Advance(TimeSpan.FromSeconds(seconds - 1));
        await rig.AskAsync();
        Assert.Equal(["MX a.com"], dns.Queries);

        time.Advance(TimeSpan.FromSeconds(1));
        await rig.AskAsync();
        Assert.Equal(2, dns.Queries.Count);
    }

    [Fact]
    public async Task Verify_many_broken_domains_leave_the_breaker_closed()
    {
        using var dns = new DnsStandIn(DnsStandIn.Mail("a.com"));
        dns.Set(Enumerable.Range(0, 30).Select(number => $"d{number}.com SERVFAIL"));
        using var rig = new VerifierRig(dns.Settings);

        for (var number = 0; number < 30; number++)
            await rig.AskAsync($"ann@d{number}.com");

        Assert.Equal(Verdict.Risky, (await rig.AskAsync()).Verdict);
    }
}
