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
        Assert.DoesNotContain(_vendor.Requests, request => request.Target.StartsWith("/elsewhere", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Verify_nobody_listening_is_unknown()
    {
        using var rig = new VerifierRig(_vendor.Settings.With("Timeout=00:00:20"));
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
        var times = new List<DateTimeOffset>();
        _vendor.Reply = request =>
        {
            times.Add(_time.GetUtcNow());
            return times.Count == 1 ? Http(status, header: header) : ByName(request);
        };
        using var rig = OnFakeTime(_vendor.Settings.With("Timeout=00:05:00"));

        var asking = rig.AskAsync();
        await UntilAsync(() =>
        {
            _time.Advance(TimeSpan.FromMilliseconds(50));
            return asking.IsCompleted;
        });

        Assert.Equal(Verdict.Deliverable, (await asking).Verdict);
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

    private VerifierRig OnFakeTime(Dictionary<string, string> settings) =>
        new(settings, services => services.AddSingleton<TimeProvider>(_time));
}
