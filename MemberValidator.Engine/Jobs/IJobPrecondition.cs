namespace MemberValidator.Jobs;

/// <summary>Something without which every job would fail. While it is not met they are skipped, and it says why itself.</summary>
internal interface IJobPrecondition
{
    ValueTask<bool> IsMetAsync(CancellationToken cancellationToken);
}
