using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

internal sealed class VerificationModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddSettings<VerifierOptions>("Verifier");
        services.AddSingleton<IValidateOptions<VerifierOptions>, VerifierOptionsCheck>();
        services.TryAddScoped<IEmailVerifier, NoVerifier>();
    }
}
