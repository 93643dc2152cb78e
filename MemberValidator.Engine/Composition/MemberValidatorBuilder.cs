namespace Microsoft.Extensions.DependencyInjection;

/// <summary>What <c>AddMemberValidator()</c> returns; a host's changes to the engine are chained on it.</summary>
public sealed class MemberValidatorBuilder
{
    internal MemberValidatorBuilder(IServiceCollection services) => Services = services;

    public IServiceCollection Services { get; }
}
