using Hangfire;
using MemberValidator.Jobs;

namespace OverridesSample.Jobs;

/// <summary>Where the engine says that there is work.</summary>
public sealed class HangfireJobQueue(IBackgroundJobClient hangfire) : IJobQueue
{
    public Task EnqueueAsync(Job job, CancellationToken cancellationToken)
    {
        hangfire.Enqueue<EngineJob>(engine => engine.RunAsync(job.Kind, job.App, CancellationToken.None));
        return Task.CompletedTask;
    }
}

/// <summary>What Hangfire calls, with a token of its own in place of the one above.</summary>
public sealed class EngineJob(IJobRunner runner)
{
    // Each kind has a queue. The work stays in the database until it is done, so the next scheduled run is the retry.
    [Queue("{0}")]
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task RunAsync(string kind, string app, CancellationToken cancellationToken) =>
        runner.RunAsync(new Job(app, kind), cancellationToken);
}
