using Microsoft.Extensions.Hosting;

namespace MemberValidator.Storage;

/// <summary>Fails the host's start, before anything else runs, if the engine cannot reach its tables' model. Opens no connection.</summary>
internal sealed class SetupCheck(IServiceScopeFactory scopes) : IHostedLifecycleService
{
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await using var scope = scopes.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<EngineDatabase>().Context;
        if (!db.Model.HasEngineTables())
        {
            throw new InvalidOperationException(
                $"{db.GetType().Name} does not map MemberValidator's models. "
                + "Call modelBuilder.AddMemberValidator() in its OnModelCreating.");
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
