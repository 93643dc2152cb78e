using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Imports.Running;

/// <summary>
/// Hands out checked batches, each in a scope of its own so that what a host's code tracks does not pile up.
/// Where it is safe, the next batch is read and checked while the caller writes this one.
/// </summary>
internal sealed class BatchFeed(
    IServiceScopeFactory scopes, Actor actor, IEnumerable<ImportBatch> batches, CancellationToken cancellationToken)
    : IAsyncDisposable
{
    private readonly IEnumerator<ImportBatch> _batches = batches.GetEnumerator();
    private readonly CancellationTokenSource _wanted = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
    private readonly Queue<AsyncServiceScope> _open = [];
    private Task<BatchImporter?>? _ahead;
    private bool? _checksAhead;

    /// <summary>Null after the last. Asking for a batch ends the scope of the one before.</summary>
    public async Task<BatchImporter?> NextAsync()
    {
        if (_checksAhead is not null)
            await _open.Dequeue().DisposeAsync();
        var next = await (_ahead ?? CheckAsync(Open()));
        _checksAhead ??= MayCheckAhead(_open.Peek().ServiceProvider);
        _ahead = next is not null && _checksAhead.Value && Open() is var scope ? Task.Run(() => CheckAsync(scope)) : null;
        return next;
    }

    public async ValueTask DisposeAsync()
    {
        await _wanted.CancelAsync();
        await (_ahead ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var scope in _open)
            await scope.DisposeAsync();
        _batches.Dispose();
        _wanted.Dispose();
    }

    // The engine's rules need nothing from earlier batches: repeats are found in the file, and the limit is settled under a lock.
    // A host's code may query what those batches wrote, and a paid call must not be spent on a batch that is never written.
    private static bool MayCheckAhead(IServiceProvider services) =>
        services.GetServices<IRuleSet>().All(rules => rules.GetType().IsDefined(typeof(SingletonAttribute), inherit: false))
        && !services.GetRequiredService<CallbackRunner>()
            .HasCallbacks(services.GetRequiredService<EngineDatabase>().Context.EntityTypeOf<MemberBase>().ClrType)
        && !services.GetRequiredService<VerdictService>().IsPaid;

    private IServiceProvider Open()
    {
        var scope = scopes.CreateScopeFor(actor);
        _open.Enqueue(scope);
        return scope.ServiceProvider;
    }

    private async Task<BatchImporter?> CheckAsync(IServiceProvider scope)
    {
        if (!_batches.MoveNext())
            return null;
        var importer = scope.GetRequiredService<BatchImporter>();
        await importer.CheckAsync(_batches.Current, _wanted.Token);
        return importer;
    }
}
