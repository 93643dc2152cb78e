using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

/// <summary>Hooks the engine into the options of the host's context, however the host registered it.</summary>
internal sealed class EngineContextOptions<TContext>(HostContextType host, LoadCallbacks loadCallbacks, ILoggerFactory loggers)
    : IDbContextOptionsConfiguration<TContext>
    where TContext : DbContext
{
    public void Configure(IServiceProvider serviceProvider, DbContextOptionsBuilder optionsBuilder)
    {
        if (typeof(TContext) != host.ContextType)
            return;
        ValidatingStateManager.Install(optionsBuilder);
        optionsBuilder.AddInterceptors(FullNameTranslator.Instance, SqliteTuning.Restorer);

        // An interceptor of this kind slows every query, so only a host that has such callbacks gets one.
        if (loadCallbacks.Any)
            optionsBuilder.AddInterceptors(LoadCallbackInterceptor.Instance);

        var hostsLoggers = optionsBuilder.Options.FindExtension<CoreOptionsExtension>()?.LoggerFactory ?? loggers;
        optionsBuilder.UseLoggerFactory(new QuietLoggerFactory(hostsLoggers));
    }
}
