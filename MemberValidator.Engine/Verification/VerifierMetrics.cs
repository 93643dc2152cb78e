using System.Diagnostics.Metrics;
using System.Text.Json;
using MemberValidator.Models;

namespace MemberValidator.Verification;

[Singleton]
internal sealed class VerifierMetrics
{
    private static readonly Dictionary<Verdict, string> Words =
        Enum.GetValues<Verdict>().ToDictionary(verdict => verdict, verdict => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{verdict}"));

    private readonly Counter<long> calls;
    private readonly Counter<long> skipped;
    private readonly Counter<long> reused;
    private readonly Histogram<double> duration;

    public VerifierMetrics(IMeterFactory meters)
    {
        var meter = meters.Create("MemberValidator");
        calls = meter.CreateCounter<long>("membervalidator.verifier.calls", "{call}", "Calls to a verifier; for DNS, one a domain.");
        skipped = meter.CreateCounter<long>("membervalidator.verifier.skipped", "{call}", "Calls not made while a verifier was failing.");
        reused = meter.CreateCounter<long>("membervalidator.verifier.reused", "{address}", "Addresses answered by an earlier call.");
        duration = meter.CreateHistogram(
            "membervalidator.verifier.duration", "s", "How long a call to a verifier took, retries included.", tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30] });
    }

    public void Called(string verifier, VerifierAnswer answer, TimeSpan elapsed)
    {
        var result = new KeyValuePair<string, object?>("result", answer.IsOutage() ? "outage" : Words[answer.Verdict]);
        calls.Add(1, Named(verifier), result);
        duration.Record(elapsed.TotalSeconds, Named(verifier), result);
    }

    public void Skipped(string verifier) => skipped.Add(1, Named(verifier));

    public void Reused(string verifier, int count)
    {
        if (count > 0)
            reused.Add(count, Named(verifier));
    }

    private static KeyValuePair<string, object?> Named(string verifier) => new("verifier", verifier);
}
