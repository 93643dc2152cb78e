namespace MemberValidator.Composition;

/// <summary>What a folder registers that the scan cannot: options, rules, framework services. Runs after the scan.</summary>
internal interface IEngineModule
{
    void Register(IServiceCollection services);
}
