using Microsoft.EntityFrameworkCore.Infrastructure;

namespace MemberValidator.Storage;

/// <summary>Hooks the engine into the options of the host's context, however the host registered it.</summary>
internal sealed class EngineContextOptions<TContext>(HostContextType host) : IDbContextOptionsConfiguration<TContext>
    where TContext : DbContext
{
    public void Configure(IServiceProvider serviceProvider, DbContextOptionsBuilder optionsBuilder)
    {
        if (typeof(TContext) != host.ContextType)
            return;
        ValidatingStateManager.Install(optionsBuilder);
        optionsBuilder.AddInterceptors(FullNameTranslator.Instance);
    }
}
