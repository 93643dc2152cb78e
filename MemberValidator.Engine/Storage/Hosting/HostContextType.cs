namespace MemberValidator.Storage;

/// <summary>Which of the host's DbContexts holds the engine's tables.</summary>
// Worked out on first use, so that AddMemberValidator() may come before AddDbContext().
internal sealed class HostContextType(IServiceCollection services, Type? named)
{
    private readonly Lazy<Type> _chosen = new(() => Choose(services, named));

    public Type ContextType => _chosen.Value;

    /// <summary>Takes the context from the scope, under whichever type the host registered it.</summary>
    public DbContext? FindIn(IServiceProvider scope)
    {
        for (var type = ContextType; type is not null; type = type.BaseType)
        {
            if (scope.GetService(type) is DbContext context && ContextType.IsInstanceOfType(context))
                return context;
        }

        return null;
    }

    /// <summary>Makes a context for a host that registered only a factory. The caller disposes of it.</summary>
    public DbContext CreateIn(IServiceProvider scope)
    {
        var factory = typeof(IDbContextFactory<>).MakeGenericType(ContextType);
        return (DbContext)factory.GetMethod(nameof(IDbContextFactory<>.CreateDbContext))!.Invoke(scope.GetRequiredService(factory), null)!;
    }

    private static Type Choose(IServiceCollection services, Type? named)
    {
        var contexts = services
            .Select(service => service.ServiceType)
            .Where(type => type.IsConstructedGenericType && type.GetGenericTypeDefinition() == typeof(DbContextOptions<>))
            .Select(options => options.GenericTypeArguments[0])
            .Where(context => named is null || context.IsAssignableTo(named))
            .Distinct()
            .ToList();

        if (named is not null && contexts.Contains(named))
            return named;
        return contexts switch
        {
            [var only] => only,
            [] => throw new InvalidOperationException(
                $"MemberValidator found no {named?.Name ?? "DbContext"}. "
                + $"Call builder.Services.AddDbContext<{named?.Name ?? "AppDb"}>(...)."),
            _ => throw new InvalidOperationException(
                $"MemberValidator found several DbContexts: {string.Join(", ", contexts.Select(context => context.Name))}. "
                + $"Name the one that holds its tables: builder.Services.AddMemberValidator<{contexts[0].Name}>()."),
        };
    }
}
