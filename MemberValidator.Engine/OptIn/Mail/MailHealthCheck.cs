using MemberValidator.Jobs;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Degraded while this app's mail is not leaving. It quotes no server, since a reply may hold an address.</summary>
internal sealed class MailHealthCheck(IOutboxMonitor outbox, IOptions<JobOptions> jobs) : IHealthCheck
{
    public const string Name = "member-validator-mail";

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        // Mail that was given up does not count: it either failed for days first, or had a bad address.
        var trouble = await outbox.FindTroubleAsync(jobs.Value.App, cancellationToken);
        return trouble.Failing + trouble.Overdue == 0
            ? HealthCheckResult.Healthy()
            : HealthCheckResult.Degraded($"Mail is not leaving: {trouble.Failing} failing, {trouble.Overdue} overdue.");
    }
}
