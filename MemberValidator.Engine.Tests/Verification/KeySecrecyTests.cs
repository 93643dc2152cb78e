using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Diagnostics.Tracing;
using MemberValidator.Engine.Tests.Verification.StandIns;
using static MemberValidator.Engine.Tests.Verification.StandIns.VendorStandIn;

namespace MemberValidator.Engine.Tests.Verification;

// Its listeners hear the whole process, so it runs alone.
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(KeySecrecyTests))]
public class KeySecrecyTests
{
    private readonly ConcurrentQueue<string> _heard = new();

    [Theory]
    [InlineData("AtData")]
    [InlineData("FreshAddress")]
    public async Task Verify_whatever_the_vendor_echoes_the_key_reaches_no_log_trace_metric_or_answer(string provider)
    {
        using var vendor = new VendorStandIn();
        using var rig = new VerifierRig(
            vendor.Settings.With($"Provider={provider}"),
            services => services.ConfigureHttpClientDefaults(client => client.AddHttpMessageHandler(() => new UrlRecorder(_heard))));
        using var traces = ListenToTraces();
        using var metrics = ListenToMetrics();
        using var events = new HttpEvents(_heard);
        Func<VendorRequest, string>[] replies =
        [
            ByName,
            request => Http(401, request.Target),
            request => Http(200, request.Target),
            request => $"{request.Target}\r\n\r\n",
            request => $"HTTP/1.1 200 OK\r\n{request.Target}\r\n\r\n",
            _ => Json(new { FINDING = Key, COMMENT_CODE = Key, safe_to_send = new { status = Key, status_code = Key } }),
            request => Json(new { ERROR = request.Target }),
        ];

        foreach (var reply in replies)
        {
            vendor.Reply = reply;
            _heard.Enqueue($"{await rig.AskAsync($"ann{vendor.Requests.Count}@a.com")} {(await rig.HealthAsync()).Description}");
        }

        Assert.All(vendor.Requests, request => Assert.Contains(Key, request.Target));
        Assert.Contains(_heard, line => line.StartsWith("metric member_validator.verifier.calls", StringComparison.Ordinal));
        Assert.Contains(_heard, line => line.StartsWith("event RequestStart", StringComparison.Ordinal));
        Assert.DoesNotContain(_heard.Concat(rig.Log), line => line.Contains(Key, StringComparison.OrdinalIgnoreCase));
        Assert.DoesNotContain(_heard, line => line.StartsWith("trace System.Net.Http.HttpRequestOut", StringComparison.Ordinal));
    }

    private ActivityListener ListenToTraces()
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = _ => true,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = activity => _heard.Enqueue(
                $"trace {activity.OperationName} {string.Join(' ', activity.TagObjects.Concat(activity.Events.SelectMany(e => e.Tags)))}"),
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private MeterListener ListenToMetrics()
    {
        var listener = new MeterListener { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((instrument, _, tags, _) => Hear(instrument, tags));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Hear(instrument, tags));
        listener.Start();
        return listener;

        void Hear(Instrument instrument, ReadOnlySpan<KeyValuePair<string, object>> tags) =>
            _heard.Enqueue($"metric {instrument.Name} {string.Join(' ', tags.ToArray())}");
    }

    private sealed class UrlRecorder(ConcurrentQueue<string> heard) : DelegatingHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            heard.Enqueue($"{request.RequestUri}");
            return base.SendAsync(request, cancellationToken);
        }
    }

    private sealed class HttpEvents(ConcurrentQueue<string> heard) : EventListener
    {
        protected override void OnEventSourceCreated(EventSource eventSource)
        {
            if (eventSource.Name == "System.Net.Http")
                EnableEvents(eventSource, EventLevel.Informational);
        }

        // A failure's event quotes a malformed reply, and is the runtime's own: only what we send is judged here.
        protected override void OnEventWritten(EventWrittenEventArgs eventData)
        {
            if (eventData.EventName?.StartsWith("RequestFailed", StringComparison.Ordinal) == false)
                heard.Enqueue($"event {eventData.EventName} {string.Join(' ', eventData.Payload)}");
        }
    }
}
