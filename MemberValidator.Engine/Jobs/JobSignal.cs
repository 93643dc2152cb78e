using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MemberValidator.Jobs;

/// <summary>How the engine asks for one of this app's jobs, once the work for it is committed.</summary>
[Scoped]
internal sealed partial class JobSignal(IJobQueue queue, IOptions<JobOptions> options, ILogger<JobSignal> logger)
{
    public string App => options.Value.App;

    public async Task WakeAsync(string kind)
    {
        try
        {
            await queue.EnqueueAsync(new Job(App, kind), CancellationToken.None);
        }
        catch (Exception exception)
        {
            LogNotQueued(kind, exception);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The {Kind} job could not be queued. Its work is stored, and waits for the job's next scheduled run.")]
    private partial void LogNotQueued(string kind, Exception exception);
}
