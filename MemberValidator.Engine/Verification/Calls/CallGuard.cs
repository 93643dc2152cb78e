using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Calls;

/// <summary>What every call that leaves the process goes through: the breaker, the deadline and the metrics. It never throws.</summary>
[Singleton]
internal sealed class CallGuard(
    Deadline deadline, VerifierMetrics metrics, IOptions<VerifierOptions> options, TimeProvider time, ILogger<CallGuard> logger)
{
    private readonly ConcurrentDictionary<string, Breaker> _breakers = new();

    public IEnumerable<string> Troubles => _breakers.Values.Select(breaker => breaker.Trouble).OfType<string>();

    public async Task<VerifierAnswer> RunAsync(string verifier, TimeSpan limit, Func<CancellationToken, Task<VerifierAnswer>> call)
    {
        var started = time.GetTimestamp();
        var breaker = _breakers.GetOrAdd(verifier, name => new Breaker(name, options.Value, time, logger));
        var answer = await breaker.RunAsync(() => deadline.RunAsync(verifier, limit, call));
        if (answer == Outage.Paused)
            metrics.Skipped(verifier);
        else
            metrics.Called(verifier, answer, time.GetElapsedTime(started));
        return answer;
    }
}
