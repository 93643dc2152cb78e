using Microsoft.EntityFrameworkCore.Infrastructure;

namespace MemberValidator.Storage;

internal sealed class StorageModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddHttpContextAccessor();
        services.AddSingleton(typeof(IDbContextOptionsConfiguration<>), typeof(EngineContextOptions<>));
        services.AddHostedService<SetupCheck>();
    }
}
