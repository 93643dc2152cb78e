using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace MemberValidator.Verification;

/// <summary>Reports what recent calls showed, and makes none. Never worse than degraded, since the app works without a verifier.</summary>
internal sealed class VerifierHealthCheck(CallGuard guard) : IHealthCheck
{
    public const string Name = "member-validator-verifier";

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var troubles = string.Join(' ', guard.Troubles);
        return Task.FromResult(troubles.Length == 0 ? HealthCheckResult.Healthy() : HealthCheckResult.Degraded(troubles));
    }
}
