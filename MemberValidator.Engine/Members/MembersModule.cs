using MemberValidator.Validation;

namespace MemberValidator.Members;

internal sealed class MembersModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddSettings<AddressOptions>("Addresses");
        services.AddMessages<MemberMessages>();
        services.AddMetrics();
        services.AddHostedService(provider => provider.GetRequiredService<OutcomeTally>());
        services.Decorate<IRecordValidator, FactLoadingValidator>();
        services.Decorate<IRecordValidator, DisclosingValidator>();
    }
}
