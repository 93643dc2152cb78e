using System.Globalization;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;
using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;
using static MemberValidator.Engine.Tests.Verification.StandIns.VendorStandIn;
using static MemberValidator.Engine.Tests.Verification.VerifierTesting;

namespace MemberValidator.Engine.Tests.Verification;

public sealed class VendorOutageTests : IDisposable
{
    private static readonly Dictionary<string, (string Reply, string Cause)> Faults = new()
    {
        ["400"] = (Http(400, """{"error_code":400,"error_msg":"bad request"}"""), "http_400"),
        ["401"] = (Http(401), "key_refused"),
        ["403"] = (Http(403), "key_refused"),
        ["429"] = (Http(429, header: "Retry-After: 3600"), "rate_limited"),
        ["500 with a verdict"] = (Http(500, """{"FINDING":"E","safe_to_send":{"status":"invalid"}}"""), "http_500"),
        ["redirect"] = (Http(302, header: "Location: /elsewhere?a=b"), "http_302"),
        ["empty"] = (Http(200), "unreadable"),
        ["html"] = (Http(200, "<html>Maintenance</html>"), "unreadable"),
        ["half a document"] = (Http(200, """{"FINDING":"E","safe_to_send":{"status":"inv"""), "unreadable"),
        ["cut short"] = (AtData("invalid", 400)[..^10], "unreadable"),
        ["closed at once"] = ("", "unreadable"),
        ["not http"] = ("hello\r\n\r\n", "unreadable"),
        ["null"] = (Http(200, "null"), "unreadable"),
        ["array"] = (Http(200, "[1]"), "unreadable"),
        ["wrong kinds"] = (Http(200, """{"FINDING":{},"safe_to_send":{"status":true}}"""), "unreadable"),
        ["half a character"] = (Http(200, """{"FINDING":"\ud800","safe_to_send":{"status":"\ud800"}}"""), "unreadable"),
        ["deep"] = (Http(200, new string('[', 5000)), "unreadable"),
        ["huge"] = (Json(new { FINDING = "E", safe_to_send = new { status = "invalid" }, pad = new string('x', 70_000) }), "unreadable"),
    };

    private readonly VendorStandIn _vendor = new();
    private readonly FakeTimeProvider _time = new();

    public static MatrixTheoryData<string, string> ProvidersAndFaults => new(["AtData", "FreshAddress"], Faults.Keys);

    public void Dispose() => _vendor.Dispose();

    [Theory]
    [MemberData(nameof(ProvidersAndFaults))]
    public async Task Verify_faulty_reply_is_unknown(string provider, string fault)
    {
        _vendor.Reply = _ => Faults[fault].Reply;
        using var rig = new VerifierRig(_vendor.Settings.With($"Provider={provider}"));

        Assert.Equal(Outage.Of(Faults[fault].Cause), await rig.AskAsync());
        Assert.Single(_vendor.Requests);
    }

    [Fact]
    public async Task Verify_kept_connection_closes_without_a_reply_is_not_sent_again()
    {
        _vendor.Reply = request => request.Email == "bob@a.com" ? "" : ByName(request).Replace("Connection: close\r\n", "");
        using var rig = OnFakeTime(_vendor.Settings);

        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync("ann@a.com")).Verdict);
        Assert.Equal(Outage.Unreadable, await rig.AskAsync("bob@a.com"));
        Assert.Equal(["ann@a.com", "bob@a.com"], _vendor.Emails);
    }

    [Theory]
    [InlineData("AtData", "00:00:06", "timeout", "3.2")]
    [InlineData("FreshAddress", "00:00:01.5", "rtc_timeout", "800")]
    public async Task Verify_after_slow_dns_gives_the_vendor_only_what_is_left(string provider, string timeout, string name, string value)
    {
        using var dns = new DnsStandIn("a.com SILENT");
        using var rig = OnFakeTime(
            _vendor.Settings.With($"Provider={provider}", $"Timeout={timeout}", "DnsFirst=true", $"Dns:Servers:0={dns.Address}"));

        var asking = rig.AskAsync();
        await UntilAsync(() => !dns.Queries.IsEmpty);
        _time.Advance(TimeSpan.Parse(timeout, CultureInfo.InvariantCulture) / 3);
        await asking;

        Assert.Equal(value, Assert.Single(_vendor.Requests)[name]);
    }

    [Fact]
    public async Task Verify_retry_tells_the_vendor_how_little_is_left()
    {
        _vendor.Reply = request => _vendor.Requests.Count == 1 ? Http(429, header: "Retry-After: 20") : ByName(request);
        using var rig = new VerifierRig(_vendor.Settings.With("Timeout=00:00:30"), new SkippingClock(TimeSpan.FromSeconds(25)));

        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync()).Verdict);
        Assert.Equal(["24", "8"], _vendor.Requests.Select(request => request["timeout"]));
    }

    [Theory]
    [InlineData(408)]
    [InlineData(502)]
    [InlineData(503)]
    public async Task Verify_never_served_tries_three_times_in_all(int status)
    {
        _vendor.Reply = _ => Http(status);
        using var rig = new VerifierRig(_vendor.Settings, new SkippingClock(TimeSpan.FromSeconds(30)));

        Assert.Equal(Outage.Of($"http_{status}"), await rig.AskAsync());
        Assert.Equal(3, _vendor.Requests.Count);
    }

    [Fact]
    public async Task Verify_nobody_listening_is_unknown()
    {
        using var rig = new VerifierRig(_vendor.Settings, new SkippingClock(TimeSpan.FromSeconds(30)));
        _vendor.Dispose();

        Assert.Equal(Outage.Unreachable, await rig.AskAsync());
    }

    [Theory]
    [InlineData("AtData")]
    [InlineData("FreshAddress")]
    public async Task Verify_no_reply_is_unknown_at_the_default_deadline(string provider)
    {
        _vendor.Hold();
        var settings = _vendor.Settings.With($"Provider={provider}");
        settings.Remove("MemberValidator:Verifier:Timeout");
        using var rig = OnFakeTime(settings);

        var asking = rig.AskAsync();
        await UntilAsync(() => !_vendor.Requests.IsEmpty);
        _time.Advance(TimeSpan.FromSeconds(4.9));
        Assert.False(asking.IsCompleted);
        _time.Advance(TimeSpan.FromSeconds(0.1));

        Assert.Equal(Outage.Timeout, await asking);
    }

    [Theory]
    [InlineData("AtData")]
    [InlineData("FreshAddress")]
    public async Task Verify_one_caller_cancels_the_other_still_gets_the_one_call(string provider)
    {
        var release = _vendor.Hold();
        _vendor.Reply = _ => Json(new { FINDING = "V", COMMENT_CODE = "VS", safe_to_send = new { status = "safetosend" } });
        using var rig = new VerifierRig(_vendor.Settings.With($"Provider={provider}"));
        using var cancel = new CancellationTokenSource();

        var first = rig.AskAsync(cancellationToken: cancel.Token);
        var second = rig.AskAsync();
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        release.SetResult();

        Assert.Equal(Verdict.Deliverable, (await second).Verdict);
        Assert.Single(_vendor.Requests);
    }

    [Theory]
    [InlineData(429, "Retry-After: 10", 10)]
    [InlineData(503, "Retry-After: 10", 10)]
    [InlineData(429, "Retry-After: Tue, 01 Jan 2030 00:00:10 GMT\r\nDate: Tue, 01 Jan 2030 00:00:00 GMT", 10)]
    [InlineData(429, "Retry-After: soon", 1)]
    public async Task Verify_asked_to_wait_briefly_waits_and_retries(int status, string header, int seconds)
    {
        var (clock, times) = (new SkippingClock(TimeSpan.FromSeconds(15)), new List<DateTimeOffset>());
        _vendor.Reply = request =>
        {
            times.Add(clock.GetUtcNow());
            return times.Count == 1 ? Http(status, header: header) : ByName(request);
        };
        using var rig = new VerifierRig(_vendor.Settings.With("Timeout=00:00:20"), clock);

        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync()).Verdict);
        Assert.Equal(2, times.Count);
        Assert.True(times[1] - times[0] >= TimeSpan.FromSeconds(seconds));
    }

    [Fact]
    public async Task Verify_asked_to_wait_long_sends_nothing_for_any_address_until_then()
    {
        _vendor.Reply = _ => Http(429, header: "Retry-After: 600");
        using var rig = OnFakeTime(_vendor.Settings);
        await rig.AskAsync();
        _vendor.Reply = ByName;

        _time.Advance(TimeSpan.FromSeconds(500));
        Assert.Equal(Outage.RateLimited, await rig.AskAsync("bob@a.com"));
        Assert.Single(_vendor.Requests);

        _time.Advance(TimeSpan.FromSeconds(100));
        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync("bob@a.com")).Verdict);
    }

    [Fact]
    public async Task Verify_during_an_outage_stops_calling_and_recovers_after_the_break()
    {
        using var rig = OnFakeTime(_vendor.Settings);

        for (var number = 0; number < 100; number++)
            Assert.Equal(Verdict.Unknown, (await rig.AskAsync($"down{number}@a.com")).Verdict);
        Assert.Equal(Breaker.MinimumCalls, _vendor.Requests.Count);
        Assert.Equal(HealthStatus.Degraded, (await rig.HealthAsync()).Status);

        _time.Advance(TimeSpan.FromSeconds(30));
        Assert.Equal(Verdict.Deliverable, (await rig.AskAsync()).Verdict);
        Assert.Equal(HealthStatus.Healthy, (await rig.HealthAsync()).Status);
    }

    [Fact]
    public async Task Verify_after_the_break_one_call_tests_the_vendor_and_its_failure_starts_another()
    {
        using var rig = OnFakeTime(_vendor.Settings);
        for (var number = 0; number < Breaker.MinimumCalls; number++)
            await rig.AskAsync($"down{number}@a.com");
        _time.Advance(TimeSpan.FromSeconds(30));
        var release = _vendor.Hold();

        var probe = rig.AskAsync("down@a.com");
        await UntilAsync(() => _vendor.Emails.Contains("down@a.com"));
        Assert.Equal(Outage.Paused, await rig.AskAsync());
        release.SetResult();
        await probe;

        _time.Advance(TimeSpan.FromSeconds(29));
        Assert.Equal(Outage.Paused, await rig.AskAsync());
        Assert.Equal(Breaker.MinimumCalls + 1, _vendor.Requests.Count);
    }

    [Fact]
    public async Task Verify_many_full_mailboxes_leave_the_breaker_closed()
    {
        using var rig = OnFakeTime(_vendor.Settings);

        for (var number = 0; number < 30; number++)
            await rig.AskAsync($"full{number}@a.com");

        Assert.Equal(30, _vendor.Requests.Count);
    }

    [Fact]
    public async Task Verify_key_refused_shows_in_the_log_and_the_health_check_until_it_is_accepted()
    {
        _vendor.Reply = _ => Http(401);
        using var rig = new VerifierRig(_vendor.Settings);
        Assert.Equal(HealthStatus.Healthy, (await rig.HealthAsync()).Status);

        await rig.AskAsync();
        var health = await rig.HealthAsync();
        Assert.Equal((HealthStatus.Degraded, "AtData refused the credentials."), (health.Status, health.Description));
        Assert.Contains(rig.Log, line => line.StartsWith("Error AtData refused the credentials", StringComparison.Ordinal));

        _vendor.Reply = ByName;
        await rig.AskAsync();
        Assert.Equal(HealthStatus.Healthy, (await rig.HealthAsync()).Status);
    }

    private VerifierRig OnFakeTime(Dictionary<string, string> settings) => new(settings, _time);

    /// <summary>Jumps over each wait that is shorter than the limit. Nothing else moves it, so a longer one never ends.</summary>
    private sealed class SkippingClock(TimeSpan limit) : FakeTimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            if (dueTime > TimeSpan.Zero && dueTime < limit)
                _ = Task.Run(() => Advance(dueTime));
            return timer;
        }
    }
}
