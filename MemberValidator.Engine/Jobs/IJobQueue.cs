namespace MemberValidator.Jobs;

/// <summary>
/// Tells some instance of the app that there is work. The work itself is stored and claimed in the database, so a job that is lost or
/// delivered twice does no harm: each kind also runs on its <see cref="JobSchedule"/>.
/// </summary>
public interface IJobQueue
{
    /// <summary>Has <see cref="IJobRunner.RunAsync"/> called soon, in some instance of the job's app.</summary>
    Task EnqueueAsync(Job job, CancellationToken cancellationToken);
}

/// <summary>A kind of work for one app. Apps differ in rules and auditing, so each runs only its own.</summary>
public sealed record Job(string App, string Kind);

/// <summary>How often a kind of job must run with no prompting, and how many runs of it are of use at once in one process.</summary>
public sealed record JobSchedule(string Kind, TimeSpan Interval, int Concurrency = 1);

/// <summary>What a queue calls.</summary>
public interface IJobRunner
{
    /// <summary>This app's name, from <c>MemberValidator:Jobs:App</c>.</summary>
    string App { get; }

    IReadOnlyList<JobSchedule> Schedules { get; }

    /// <summary>Does the waiting work of the job's kind, in a scope of its own.</summary>
    Task RunAsync(Job job, CancellationToken cancellationToken);
}
