using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;
using Microsoft.Extensions.Time.Testing;
using static MemberValidator.Engine.Tests.Verification.VerifierTesting;

namespace MemberValidator.Engine.Tests.Verification;

/// <summary>Two resolvers under the default deadline of five seconds, on a clock that only the test moves.</summary>
public sealed class NameServerTests : IDisposable
{
    private static readonly VerifierAnswer TakesMail = new(Verdict.Risky, "mx");

    private readonly FakeTimeProvider _time = new();
    private readonly DnsStandIn _first = new(DnsStandIn.Mail("a.com"));
    private readonly DnsStandIn _second = new(DnsStandIn.Mail("a.com"));
    private readonly VerifierRig _rig;

    public NameServerTests() => _rig = new(_first.Settings.With($"Dns:Servers:1={_second.Address}", "Timeout=00:00:05"), _time);

    public void Dispose()
    {
        _rig.Dispose();
        _first.Dispose();
        _second.Dispose();
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(2.4)]
    public async Task Verify_slow_servers_are_waited_for(double seconds)
    {
        _first.Latency = _second.Latency = () => Task.Delay(TimeSpan.FromSeconds(seconds), _time);

        var asking = _rig.AskAsync();
        await AdvanceOnceAskedAsync(_first, "MX a.com", seconds);
        await AdvanceOnceAskedAsync(_first, "A mx.a.com", seconds);

        Assert.Equal(TakesMail, await asking);
    }

    [Theory]
    [InlineData("REFUSED")]
    [InlineData("SERVFAIL")]
    [InlineData("REFERRAL")]
    [InlineData("GARBAGE")]
    public async Task Verify_first_server_fails_asks_the_second_at_once(string fault)
    {
        _first.Set($"a.com {fault}");

        Assert.Equal(TakesMail, await _rig.AskAsync());
        Assert.Equal(["MX a.com"], _first.Queries.Distinct());
    }

    [Theory]
    [InlineData("REFUSED", "REFUSED", "outage:refused")]
    [InlineData("REFUSED", "SERVFAIL", "servfail")]
    [InlineData("SERVFAIL", "REFUSED", "servfail")]
    public async Task Verify_every_server_fails_is_an_outage_unless_one_blames_the_domain(string first, string second, string code)
    {
        _first.Set($"a.com {first}");
        _second.Set($"a.com {second}");

        Assert.Equal(new VerifierAnswer(Verdict.Unknown, code), await _rig.AskAsync());
        Assert.Equal((1, 1), (_first.Queries.Count, _second.Queries.Count));
    }

    [Fact]
    public async Task Verify_no_such_domain_is_not_asked_of_the_second_server()
    {
        Assert.Equal("nxdomain", (await _rig.AskAsync("ann@gone.com")).RawCode);
        Assert.Empty(_second.Queries);
    }

    [Fact]
    public async Task Verify_first_server_silent_uses_the_second_and_keeps_to_it_for_a_minute()
    {
        _first.Set("a.com SILENT", "mx.a.com SILENT");

        var asking = _rig.AskAsync();
        await AdvanceOnceAskedAsync(_first, "MX a.com", seconds: 1);
        Assert.Equal(TakesMail, await asking);

        _time.Advance(TimeSpan.FromMinutes(1));
        await _rig.AskAsync("ann@b.com");
        Assert.Equal(["MX a.com", "MX b.com"], _first.Queries);
    }

    [Fact]
    public async Task Verify_lost_packet_is_sent_again()
    {
        _first.Set("a.com SILENT");
        _second.Set("a.com SILENT");

        var asking = _rig.AskAsync();
        await AdvanceOnceAskedAsync(_first, "MX a.com", seconds: 1);
        await UntilAsync(() => !_second.Queries.IsEmpty);
        _first.Set(DnsStandIn.Mail("a.com"));
        _time.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(TakesMail, await asking);
    }

    [Theory]
    [InlineData("a.com", "MX a.com")]
    [InlineData("mx.a.com", "A mx.a.com")]
    public async Task Verify_every_server_silent_is_unknown_at_the_deadline(string name, string query)
    {
        _first.Set($"{name} SILENT");
        _second.Set($"{name} SILENT");

        var asking = _rig.AskAsync();
        await AdvanceOnceAskedAsync(_first, query, seconds: 4.9);
        await UntilAsync(() => _second.Queries.Contains(query));
        Assert.False(asking.IsCompleted);
        _time.Advance(TimeSpan.FromSeconds(0.1));

        Assert.Equal(Outage.Timeout, await asking);
    }

    [Theory]
    [InlineData]
    [InlineData("Provider=AtData", "AtData:ApiKey=key", "AtData:BaseUrl=http://127.0.0.1", "DnsFirst=true")]
    public async Task Verify_in_a_test_that_names_no_server_throws_and_names_the_cure(params string[] settings)
    {
        using var forgetful = new VerifierRig(new Dictionary<string, string>().With(settings));

        // No server is ever asked about this domain, so the test stays off the network even if it fails.
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => forgetful.AskAsync("ann@a..invalid"));

        Assert.Contains("Set MemberValidator:Verifier:Provider to None", failure.Message);
    }

    private async Task AdvanceOnceAskedAsync(DnsStandIn server, string query, double seconds)
    {
        await UntilAsync(() => server.Queries.Contains(query));
        _time.Advance(TimeSpan.FromSeconds(seconds));
    }
}
