using Microsoft.Extensions.Logging;

namespace MemberValidator.Verification.Calls;

/// <summary>Turns a call that throws, hangs or blocks its thread into an unknown answer.</summary>
[Singleton]
internal sealed partial class Deadline(TimeProvider time, ILogger<Deadline> logger)
{
    public async Task<VerifierAnswer> RunAsync(string verifier, TimeSpan limit, Func<CancellationToken, Task<VerifierAnswer>> call)
    {
        using var deadline = new CancellationTokenSource(limit > TimeSpan.Zero ? limit : TimeSpan.Zero, time);
        var token = deadline.Token;
        try
        {
            var answer = await Task.Run(() => call(token), token).WaitAsync(token);
            return answer is not null && Enum.IsDefined(answer.Verdict) ? answer : Outage.Unreadable;
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return Outage.Timeout;
        }
        catch (Exception error)
        {
            // The message is left out: it may quote a URL, and a verifier's URL may hold its key.
            LogThrew(verifier, error.GetType().FullName, error.StackTrace);
            return Outage.Threw;
        }
    }

    [LoggerMessage(LogLevel.Error, "The verifier {Verifier} threw {ExceptionType}, so the address is unknown.\n{StackTrace}")]
    private partial void LogThrew(string verifier, string? exceptionType, string? stackTrace);
}
