using Microsoft.Extensions.Logging;
using Polly;
using Polly.CircuitBreaker;

namespace MemberValidator.Verification.Calls;

/// <summary>One verifier's circuit breaker, and what is known of its health.</summary>
internal sealed partial class Breaker
{
    public const int MinimumCalls = 10;

    private readonly CircuitBreakerStateProvider _state = new();
    private readonly ResiliencePipeline<VerifierAnswer> _pipeline;
    private readonly string _verifier;
    private readonly ILogger _logger;
    private int _keyRefused;

    public Breaker(string verifier, VerifierOptions options, TimeProvider time, ILogger logger)
    {
        (_verifier, _logger) = (verifier, logger);

        // Long enough to hold the minimum of calls even if each of them runs to the deadline.
        var window = options.Timeout * (2 + (MinimumCalls / options.Concurrency));
        _pipeline = new ResiliencePipelineBuilder<VerifierAnswer> { TimeProvider = time }.AddCircuitBreaker(new()
        {
            ShouldHandle = call => ValueTask.FromResult(call.Outcome.Result?.IsOutage() == true),
            FailureRatio = 0.8,
            MinimumThroughput = MinimumCalls,
            SamplingDuration = TimeSpan.FromSeconds(Math.Max(10, window.TotalSeconds)),
            BreakDuration = options.BreakDuration,
            StateProvider = _state,
            OnOpened = opened =>
            {
                LogOpened(verifier, opened.Outcome.Result?.RawCode, opened.BreakDuration);
                return default;
            },
            OnClosed = _ =>
            {
                LogClosed(verifier);
                return default;
            },
        }).Build();
    }

    /// <summary>What an operator should know, or null if all is well.</summary>
    /// <remarks>Polly leaves the circuit open until the first call after the break, however long that takes to come.</remarks>
    public string? Trouble =>
        _keyRefused == 1 ? $"{_verifier} refused the credentials."
        : _state.CircuitState != CircuitState.Closed ? $"{_verifier} kept failing, and has not answered since."
        : null;

    public async Task<VerifierAnswer> RunAsync(Func<Task<VerifierAnswer>> call)
    {
        var context = ResilienceContextPool.Shared.Get();
        var outcome = await _pipeline.ExecuteOutcomeAsync(static async (_, call) => Outcome.FromResult(await call()), context, call);
        ResilienceContextPool.Shared.Return(context);
        if (outcome.Exception is BrokenCircuitException)
            return Outage.Paused;

        outcome.ThrowIfException();
        var answer = outcome.Result!;
        if (!answer.IsOutage())
            _keyRefused = 0;
        else if (answer == Outage.KeyRefused && Interlocked.Exchange(ref _keyRefused, 1) == 0)
            LogKeyRefused(_verifier);
        else
            LogFailed(_verifier, answer.RawCode);
        return answer;
    }

    [LoggerMessage(LogLevel.Error, "{Verifier} refused the credentials under MemberValidator:Verifier. Addresses are unknown.")]
    private partial void LogKeyRefused(string verifier);

    [LoggerMessage(LogLevel.Warning, "A call to {Verifier} failed ({Cause}), so the address is unknown.")]
    private partial void LogFailed(string verifier, string? cause);

    [LoggerMessage(LogLevel.Error, "{Verifier} keeps failing ({Cause}). Calls are paused for {Pause}, so addresses are unknown.")]
    private partial void LogOpened(string verifier, string? cause, TimeSpan pause);

    [LoggerMessage(LogLevel.Information, "{Verifier} answers again.")]
    private partial void LogClosed(string verifier);
}
