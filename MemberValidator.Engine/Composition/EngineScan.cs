using Microsoft.Extensions.DependencyInjection.Extensions;

namespace MemberValidator.Composition;

internal static class EngineScan
{
    public static void AddEngineServices(this IServiceCollection services)
    {
        var engine = typeof(EngineScan).Assembly;
        services.AddLogging();
        services.TryAddSingleton(TimeProvider.System);
        services.Scan(scan => scan.FromAssemblies(engine)
            .AddClasses(classes => classes.WithAttribute<ScopedAttribute>(), publicOnly: false)
            .AsSelfWithInterfaces(contract => contract.Assembly == engine).WithScopedLifetime()
            .AddClasses(classes => classes.WithAttribute<SingletonAttribute>(), publicOnly: false)
            .AsSelfWithInterfaces(contract => contract.Assembly == engine).WithSingletonLifetime());

        var modules = engine.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IEngineModule)));
        foreach (var module in modules.OrderBy(type => type.Name, StringComparer.Ordinal))
            ((IEngineModule)Activator.CreateInstance(module)!).Register(services);
    }
}
