using System.Diagnostics.Metrics;
using System.Text.Json;
using MemberValidator.Models;

namespace MemberValidator.Verification;

[Singleton]
internal sealed class VerifierMetrics
{
    private static readonly Dictionary<Verdict, string> Words =
        Enum.GetValues<Verdict>().ToDictionary(verdict => verdict, verdict => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{verdict}"));

    private readonly Counter<long> _calls;
    private readonly Counter<long> _skipped;
    private readonly Counter<long> _reused;
    private readonly Histogram<double> _duration;

    public VerifierMetrics(IMeterFactory meters)
    {
        var meter = meters.Create("MemberValidator");
        _calls = meter.CreateCounter<long>("member_validator.verifier.calls", "{call}", "Calls to a verifier; for DNS, one a domain.");
        _skipped = meter.CreateCounter<long>("member_validator.verifier.skipped", "{call}", "Calls not made while a verifier was failing.");
        _reused = meter.CreateCounter<long>("member_validator.verifier.reused", "{address}", "Addresses answered by an earlier call.");
        _duration = meter.CreateHistogram(
            "member_validator.verifier.duration", "s", "How long a call to a verifier took, retries included.", tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30] });
    }

    public void Called(string verifier, VerifierAnswer answer, TimeSpan elapsed)
    {
        var result = new KeyValuePair<string, object?>("result", answer.IsOutage() ? "outage" : Words[answer.Verdict]);
        _calls.Add(1, Named(verifier), result);
        _duration.Record(elapsed.TotalSeconds, Named(verifier), result);
    }

    public void Skipped(string verifier) => _skipped.Add(1, Named(verifier));

    public void Reused(string verifier, int count)
    {
        if (count > 0)
            _reused.Add(count, Named(verifier));
    }

    private static KeyValuePair<string, object?> Named(string verifier) => new("verifier", verifier);
}
