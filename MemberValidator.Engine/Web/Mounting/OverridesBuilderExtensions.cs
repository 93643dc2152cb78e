using System.Reflection;
using MemberValidator;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace Microsoft.Extensions.DependencyInjection;

public static class OverridesBuilderExtensions
{
    /// <summary>
    /// Finds the rule sets, callback classes, observers, <see cref="IEngineOverride"/> classes and decorators of
    /// <see cref="IEmailVerifier"/> in an assembly, or in one namespace and those below it. Each is added once.
    /// </summary>
    public static MemberValidatorBuilder AddOverrides(this MemberValidatorBuilder builder, Assembly assembly, string? inNamespace = null)
    {
        ArgumentNullException.ThrowIfNull(assembly);
        var services = builder.Services;
        var classes = Scan(assembly, inNamespace);
        if (classes.Count == 0 && inNamespace is not null)
            throw new ArgumentException($"{assembly.GetName().Name} has no class in the namespace '{inNamespace}'.", nameof(inNamespace));

        foreach (var type in NotYetAdded(type => type.IsAssignableTo(typeof(IEngineOverride))))
            Create(type).Apply(builder);
        foreach (var type in NotYetAdded(type => type.IsAssignableTo(typeof(IRuleSet))))
            services.AddSingleton(typeof(IRuleSet), type);
        foreach (var type in NotYetAdded(type => type.IsAssignableTo(typeof(Observer))))
            services.AddScoped(typeof(Observer), type);
        foreach (var type in NotYetAdded(DecoratesTheVerifier))
            services.Decorate(typeof(IEmailVerifier), type);
        foreach (var type in classes.Where(type => type.IsAssignableTo(typeof(IEngineOverride)) || DecoratesTheVerifier(type)))
            services.AddSingleton(new Applied(type));
        return builder;

        List<Type> NotYetAdded(Predicate<Type> isWanted) => classes.FindAll(type => isWanted(type) && !services.Any(service =>
            !service.IsKeyedService && (service.ImplementationType ?? (service.ImplementationInstance as Applied)?.Type) == type));
    }

    /// <summary>Adds one callback class or observer.</summary>
    public static MemberValidatorBuilder AddObserver<TObserver>(this MemberValidatorBuilder builder)
        where TObserver : Observer
    {
        builder.Services.AddScoped<Observer, TObserver>();
        return builder;
    }

    // In order of name, so that rules and decorators do not change places from one build to the next.
    private static List<Type> Scan(Assembly assembly, string? inNamespace) =>
    [
        .. new ServiceCollection()
            .Scan(scan => scan.FromAssemblies(assembly)
                .AddClasses(classes => _ = inNamespace is null ? classes : classes.InNamespaces(inNamespace), publicOnly: false)
                .AsSelf())
            .Select(found => found.ServiceType)
            .Where(type => !type.ContainsGenericParameters)
            .OrderBy(type => type.FullName, StringComparer.Ordinal),
    ];

    private static bool DecoratesTheVerifier(Type type) => type.IsAssignableTo(typeof(IEmailVerifier))
        && type.GetConstructors().SelectMany(each => each.GetParameters()).Any(each => each.ParameterType == typeof(IEmailVerifier));

    private static IEngineOverride Create(Type type) => type.GetConstructor(Type.EmptyTypes)?.Invoke(null) as IEngineOverride
        ?? throw new InvalidOperationException(
            $"{type.Name} runs before there are any services. Give it a public constructor with no arguments.");

    /// <summary>Marks a class whose adding leaves no registration that names it.</summary>
    private sealed record Applied(Type Type);
}
