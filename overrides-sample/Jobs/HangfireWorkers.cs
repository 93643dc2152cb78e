using Hangfire;
using MemberValidator.Jobs;

namespace OverridesSample.Jobs;

/// <summary>Schedules each kind of job, and runs them.</summary>
public sealed class HangfireWorkers(IJobRunner runner, IRecurringJobManager schedules, JobStorage storage) : IHostedService
{
    private const int ShortestSeconds = 5;
    private const int WorkersOfAServer = 3;
    private readonly List<BackgroundJobServer> _servers = [];

    /// <summary>A cron expression, with seconds, that fires at least as often as the interval asks, down to five seconds.</summary>
    public static string CronFor(TimeSpan interval) => interval switch
    {
        { TotalMinutes: < 1 } => $"*/{Math.Max(interval.Seconds, ShortestSeconds)} * * * * *",
        { TotalHours: < 1 } => $"0 */{interval.Minutes} * * * *",
        { TotalDays: < 1 } => $"0 0 */{interval.Hours} * * *",
        _ => "0 0 0 * * *",
    };

    public Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var (kind, interval, _) in runner.Schedules)
            schedules.AddOrUpdate<EngineJob>(kind, engine => engine.RunAsync(kind, runner.App, CancellationToken.None), CronFor(interval));

        // Hangfire starts a recurring job even while its last run goes on, so a long sweep could come to hold every worker of a server.
        foreach (var kinds in runner.Schedules.GroupBy(each => each.Kind is "imports" or "send-mail" ? each.Kind : "the rest"))
        {
            var options = new BackgroundJobServerOptions
            {
                Queues = [.. kinds.Select(each => each.Kind)],
                WorkerCount = WorkersOfAServer,
                SchedulePollingInterval = TimeSpan.FromSeconds(ShortestSeconds),
            };
            _servers.Add(new BackgroundJobServer(options, storage));
        }

        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        _servers.ForEach(server => server.SendStop());
        await Task.WhenAll(_servers.Select(server => server.WaitForShutdownAsync(cancellationToken)));
        _servers.ForEach(server => server.Dispose());
    }
}
