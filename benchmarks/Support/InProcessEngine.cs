using DummyHost;
using Microsoft.AspNetCore.Builder;

namespace MemberValidator.Benchmarks;

internal static class InProcessEngine
{
    /// <summary>DummyHost's services with no web server, for measures whose peers have none either.</summary>
    public static WebApplication Build(BenchDatabase database) => DummyApp.CreateBuilder(new WebApplicationOptions
    {
        Args = database.Settings,
        ApplicationName = nameof(DummyHost),
        EnvironmentName = "Production",
        ContentRootPath = AppContext.BaseDirectory,
    }).Build();

    /// <summary>A scope for each call, as a request has.</summary>
    public static async Task<TResult> InScopeAsync<TService, TResult>(this WebApplication app, Func<TService, Task<TResult>> call)
        where TService : notnull
    {
        await using var scope = app.Services.CreateAsyncScope();
        return await call(scope.ServiceProvider.GetRequiredService<TService>());
    }
}
