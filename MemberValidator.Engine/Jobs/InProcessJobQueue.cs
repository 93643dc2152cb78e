using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MemberValidator.Jobs;

/// <summary>The default queue: a few workers for each kind of job, woken by a signal or by their schedule.</summary>
internal sealed partial class InProcessJobQueue(
    IJobRunner runner, IOptions<JobOptions> options, TimeProvider clock, ILogger<InProcessJobQueue> logger) : BackgroundService, IJobQueue
{
    // One run of a job takes all the work that is waiting, so further signals can be dropped.
    private const int MaxSignals = 16;
    private readonly ConcurrentDictionary<string, Channel<bool>> _signals = [];

    public Task EnqueueAsync(Job job, CancellationToken cancellationToken)
    {
        SignalsOf(job.Kind).Writer.TryWrite(true);
        return Task.CompletedTask;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        options.Value.RunInProcess ? Task.WhenAll(runner.Schedules.Select(each => ServeAsync(each, stoppingToken))) : Task.CompletedTask;

    private async Task ServeAsync(JobSchedule schedule, CancellationToken stopping)
    {
        var signals = SignalsOf(schedule.Kind);
        await using var timer = clock.CreateTimer(_ => Prompt(signals), null, TimeSpan.Zero, schedule.Interval);
        var workers = Enumerable.Range(0, schedule.Concurrency).Select(_ => WorkAsync(schedule.Kind, signals.Reader, stopping));
        await Task.WhenAll(workers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task WorkAsync(string kind, ChannelReader<bool> signals, CancellationToken stopping)
    {
        await foreach (var _ in signals.ReadAllAsync(stopping))
        {
            try
            {
                await runner.RunAsync(new Job(runner.App, kind), stopping);
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                LogFailure(kind, exception);
            }
        }
    }

    private static void Prompt(Channel<bool> signals)
    {
        if (signals.Reader.Count == 0)
            signals.Writer.TryWrite(true);
    }

    private Channel<bool> SignalsOf(string kind) => _signals.GetOrAdd(kind, _ => Channel.CreateBounded<bool>(MaxSignals));

    [LoggerMessage(LogLevel.Error, "The {Kind} job failed. It will run again on its schedule.")]
    private partial void LogFailure(string kind, Exception exception);
}
