using MemberValidator.Addresses;

namespace MemberValidator.Validation;

internal sealed class ValidationModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddMessages<ValidationMessages>().AddMessages<AddressMessages>();
        services.Decorate<IRecordValidator, CallbackRunningValidator>();
        services.AddOptions<StartUpCheck>().Configure<RuleChecker>((_, checker) => checker.CheckAll()).ValidateOnStart();
    }

    /// <summary>Has the host build its rules as it starts, so that a mistake in them stops it there.</summary>
    private sealed class StartUpCheck;
}
