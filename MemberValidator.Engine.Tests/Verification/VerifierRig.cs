using MemberValidator.Composition;
using MemberValidator.Verification;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests.Verification;

/// <summary>The engine's verifiers, with no database behind them.</summary>
internal sealed class VerifierRig : IDisposable
{
    public VerifierRig(Dictionary<string, string> settings, Action<IServiceCollection> change = null)
    {
        var services = new ServiceCollection();
        services.AddSingleton<IConfiguration>(new ConfigurationBuilder().AddInMemoryCollection(settings).Build());
        services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace).AddFakeLogging());
        services.AddEngineServices();
        change?.Invoke(services);
        Services = services.BuildServiceProvider(validateScopes: true);
    }

    public VerifierRig(Dictionary<string, string> settings, TimeProvider time)
        : this(settings, services => services.AddSingleton(time))
    {
    }

    public ServiceProvider Services { get; }

    public IEnumerable<string> Log =>
        Services.GetFakeLogCollector().GetSnapshot().Select(entry => $"{entry.Level} {entry.Message} {entry.Exception}");

    public async Task<VerifierAnswer> AskAsync(string email = "ann@a.com", CancellationToken cancellationToken = default)
    {
        await using var scope = Services.CreateAsyncScope();
        var verifier = scope.ServiceProvider.GetRequiredService<IEmailVerifier>();
        return (await Services.GetRequiredService<VerifierGateway>().AskAsync(verifier, email, cancellationToken)).Answer;
    }

    public async Task<HealthReportEntry> HealthAsync() =>
        (await Services.GetRequiredService<HealthCheckService>().CheckHealthAsync(check => check.Name == VerifierHealthCheck.Name))
        .Entries[VerifierHealthCheck.Name];

    public void Dispose() => Services.Dispose();
}

internal static class VerifierTesting
{
    /// <summary>Adds settings written as "Timeout=00:00:01", under MemberValidator:Verifier.</summary>
    public static Dictionary<string, string> With(this Dictionary<string, string> settings, params string[] more)
    {
        foreach (var pair in more.Select(setting => setting.Split('=', 2)))
            settings[$"MemberValidator:Verifier:{pair[0]}"] = pair[1];
        return settings;
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!condition())
            await Task.Delay(5, patience.Token);
    }
}
