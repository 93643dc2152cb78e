using MemberValidator.Verification.Calls;
using MemberValidator.Verification.Dns;
using MemberValidator.Verification.Vendors;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

internal sealed class VerificationModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddSettings<VerifierOptions>("Verifier");
        services.AddSingleton<IValidateOptions<VerifierOptions>, VerifierOptionsCheck>();
        services.AddMetrics();
        services.AddHealthChecks().AddCheck<VerifierHealthCheck>(VerifierHealthCheck.Name, HealthStatus.Degraded, ["member-validator"]);

        // Not left to the scan, which would register each of them as the IEmailVerifier.
        services.AddSingleton<DnsVerifier>();
        services.TryAddScoped<IEmailVerifier>(provider => Options(provider).Provider switch
        {
            VerifierProvider.Dns => provider.GetRequiredService<DnsVerifier>(),
            VerifierProvider.AtData => new AtDataVerifier(Client(provider), Deadline(provider), Options(provider)),
            VerifierProvider.FreshAddress => new FreshAddressVerifier(Client(provider), Deadline(provider), Options(provider)),
            _ => new NoVerifier(),
        });
    }

    private static VendorClient Client(IServiceProvider provider) => provider.GetRequiredService<VendorClient>();

    private static CallDeadline Deadline(IServiceProvider provider) => provider.GetRequiredService<CallDeadline>();

    private static VerifierOptions Options(IServiceProvider provider) => provider.GetRequiredService<IOptions<VerifierOptions>>().Value;
}
