namespace MemberValidator.Engine.Tests.Hosts.Needy;

internal sealed class NeedsAService(TimeProvider clock) : IEngineOverride
{
    public void Apply(MemberValidatorBuilder engine) => engine.Services.AddSingleton(clock);
}
