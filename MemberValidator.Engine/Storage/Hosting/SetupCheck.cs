using MemberValidator.Validation;
using Microsoft.Extensions.Hosting;

namespace MemberValidator.Storage;

/// <summary>Fails the host's start, before anything else runs, for a mistake in how the engine was set up. Opens no connection.</summary>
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

        // Rules that were written for a base class or an interface can be checked in full only for the classes that get them.
        var rules = scope.ServiceProvider.GetRequiredService<RuleChecker>();
        foreach (var model in db.Model.GetEntityTypes())
            rules.Check(model.ClrType);
        foreach (var check in scope.ServiceProvider.GetServices<IStartUpCheck>())
            await check.CheckAsync(scope.ServiceProvider);
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
