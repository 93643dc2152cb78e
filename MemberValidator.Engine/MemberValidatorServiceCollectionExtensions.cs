using MemberValidator.Storage;

namespace Microsoft.Extensions.DependencyInjection;

public static class MemberValidatorServiceCollectionExtensions
{
    /// <summary>Adds the engine, on the host's only DbContext. Settings are read from the <c>MemberValidator</c> section.</summary>
    public static MemberValidatorBuilder AddMemberValidator(this IServiceCollection services) => Add(services, null);

    /// <summary>Adds the engine, on one of the host's several DbContexts.</summary>
    public static MemberValidatorBuilder AddMemberValidator<TContext>(this IServiceCollection services)
        where TContext : DbContext => Add(services, typeof(TContext));

    private static MemberValidatorBuilder Add(IServiceCollection services, Type? context)
    {
        ArgumentNullException.ThrowIfNull(services);
        var isFirstCall = services.All(service => service.ServiceType != typeof(HostContextType));
        if (isFirstCall || context is not null)
            services.AddSingleton(new HostContextType(services, context));
        if (isFirstCall)
            services.AddEngineServices();
        return new MemberValidatorBuilder(services);
    }
}
