using System.Reflection;
using MemberValidator.Validation;

namespace Microsoft.Extensions.DependencyInjection;

public static class OverridesBuilderExtensions
{
    /// <summary>Finds the rule sets, callback classes and observers in an assembly, or in one namespace of it.</summary>
    public static MemberValidatorBuilder AddOverrides(this MemberValidatorBuilder builder, Assembly assembly, string? inNamespace = null)
    {
        builder.Services.Scan(scan => scan.FromAssemblies(assembly)
            .AddClasses(classes => Narrow(classes.AssignableTo<IRuleSet>()), publicOnly: false).As<IRuleSet>().WithSingletonLifetime()
            .AddClasses(classes => Narrow(classes.AssignableTo<Observer>()), publicOnly: false).As<Observer>().WithScopedLifetime());
        return builder;

        void Narrow(Scrutor.IImplementationTypeFilter classes)
        {
            classes.Where(type => !type.IsGenericTypeDefinition && builder.Services.All(service => service.IsKeyedService || service.ImplementationType != type));
            if (inNamespace is not null)
                classes.InNamespaces(inNamespace);
        }
    }

    /// <summary>Adds one callback class or observer.</summary>
    public static MemberValidatorBuilder AddObserver<TObserver>(this MemberValidatorBuilder builder)
        where TObserver : Observer
    {
        builder.Services.AddScoped<Observer, TObserver>();
        return builder;
    }
}
