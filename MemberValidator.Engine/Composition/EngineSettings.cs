using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace MemberValidator.Composition;

internal static class EngineSettings
{
    /// <summary>Binds options to <c>MemberValidator:{section}</c>, and runs their checks when the host starts.</summary>
    public static OptionsBuilder<TOptions> AddSettings<TOptions>(this IServiceCollection services, string section)
        where TOptions : class
    {
        var path = section.Length == 0 ? "MemberValidator" : $"MemberValidator:{section}";
        return services.AddOptions<TOptions>()
            .Configure<IServiceProvider>((options, provider) => provider.GetService<IConfiguration>()?.GetSection(path).Bind(options))
            .ValidateOnStart();
    }
}
