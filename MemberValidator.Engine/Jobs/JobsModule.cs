using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace MemberValidator.Jobs;

internal sealed class JobsModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddSettings<JobOptions>("Jobs")
            .PostConfigure<IServiceProvider>((options, provider) =>
            {
                if (options.App.Length == 0)
                    options.App = provider.GetService<IHostEnvironment>()?.ApplicationName ?? AppDomain.CurrentDomain.FriendlyName;
            })
            .Validate(options => options.App.Length <= 128, "MemberValidator:Jobs:App must be at most 128 characters.");

        services.AddSingleton<InProcessJobQueue>();
        services.TryAddSingleton<IJobQueue>(provider => provider.GetRequiredService<InProcessJobQueue>());
        services.AddHostedService(provider => provider.GetRequiredService<InProcessJobQueue>());
    }
}
