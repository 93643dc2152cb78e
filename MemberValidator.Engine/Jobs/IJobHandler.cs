namespace MemberValidator.Jobs;

/// <summary>One kind of background work. Scoped; it must be safe to run at any time, on many machines at once.</summary>
internal interface IJobHandler
{
    JobSchedule Schedule { get; }

    Task RunAsync(CancellationToken cancellationToken);
}
