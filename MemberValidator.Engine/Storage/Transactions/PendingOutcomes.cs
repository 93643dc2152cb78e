using System.Transactions;
using MemberValidator.Validation;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

internal sealed record OneOff(object Record, Lifecycle Step, Func<Task> Callback);

/// <summary>Written changes whose after-commit or after-rollback callbacks wait for their transaction to end.</summary>
internal sealed partial class PendingOutcomes(SaveState state)
{
    private readonly List<Waiting> _waiting = [];
    private readonly HashSet<Transaction> _watched = [];
    private List<OneOff> _oneOffs = [];

    public int Count => _waiting.Count;

    public bool HasOneOffs => _oneOffs.Count > 0;

    /// <summary>Holds a callback for the record's next write, or for the open transaction if the record has nothing to write.</summary>
    public void AddOneOff(OneOff oneOff)
    {
        var isWritten = state.Context.IsInTransaction() && state.Context.Entry(oneOff.Record).State switch
        {
            EntityState.Unchanged => true,
            EntityState.Detached => _waiting.Exists(waiting => waiting.Change?.Record == oneOff.Record),
            _ => false,
        };
        if (isWritten) _waiting.Add(new(null, oneOff, WatchAmbient()));
        else _oneOffs.Add(oneOff);
    }

    /// <param name="observed">The written changes that have callbacks.</param>
    /// <param name="written">Every record that was written.</param>
    public void HoldUntilCommit(IEnumerable<TrackedChange> observed, IReadOnlySet<object> written)
    {
        var ambient = WatchAmbient();
        var isDue = _oneOffs.ToLookup(oneOff => written.Contains(oneOff.Record));
        _waiting.AddRange(observed.Select(change => new Waiting(change, null, ambient)));
        _waiting.AddRange(isDue[true].Select(oneOff => new Waiting(null, oneOff, ambient)));
        _oneOffs = [.. isDue[false]];
    }

    /// <summary>Returns what puts the one-offs back as they are now, less the after-rollback ones that have become due since.</summary>
    public Action Checkpoint()
    {
        var held = _oneOffs.ToList();
        return () => _oneOffs = held.FindAll(oneOff => oneOff.Step == Lifecycle.Commit || _oneOffs.Contains(oneOff));
    }

    /// <summary>Drops what waits on a transaction that ended out of EF's sight, since either callback might be a lie.</summary>
    public void ForgetAbandoned()
    {
        if (_waiting.RemoveAll(waiting => waiting.Ambient is null) > 0) LogUnknownOutcome(state.Logger);
    }

    /// <summary>Runs the callbacks of every change from <paramref name="first"/> on. Only its scope commits an ambient one.</summary>
    public Task SettleAsync(bool committed, int first = 0) =>
        SettleAsync(committed, first, waiting => !committed || waiting.Ambient is null);

    [LoggerMessage(LogLevel.Error, "An after-{Step} callback failed. The transaction had ended already, and its outcome stands.")]
    private static partial void LogFailure(ILogger logger, Lifecycle step, Exception exception);

    [LoggerMessage(LogLevel.Warning, "A transaction ended outside EF, so its after-commit and after-rollback callbacks did not run. "
        + "Commit through the transaction that UseTransaction returns.")]
    private static partial void LogUnknownOutcome(ILogger logger);

    private Transaction? WatchAmbient()
    {
        var ambient = state.Context.AmbientTransaction();
        if (ambient is not null && _watched.Add(ambient))
        {
            ambient.TransactionCompleted += (_, ended) =>
            {
                _watched.Remove(ambient);
                var committed = ended.Transaction?.TransactionInformation.Status == TransactionStatus.Committed;
                Blocking.Wait(() => SettleAsync(committed, 0, waiting => waiting.Ambient == ambient));
            };
        }

        return ambient;
    }

    private async Task SettleAsync(bool committed, int first, Func<Waiting, bool> hasEnded)
    {
        if (first >= _waiting.Count) return;
        var isEnded = _waiting[first..].ToLookup(hasEnded);
        _waiting.RemoveRange(first, _waiting.Count - first);
        _waiting.AddRange(isEnded[false]);

        var step = committed ? Lifecycle.Commit : Lifecycle.Rollback;
        await using var scope = state.LeaseLiveScope();
        var runner = scope.Services.GetRequiredService<CallbackRunner>();
        var callbacks = isEnded[true].Select(waiting => waiting.Change).OfType<TrackedChange>()
            .GroupBy(change => change.Record, ReferenceEqualityComparer.Instance)
            .SelectMany(writes => runner.EachAfter(step, writes.Aggregate((earlier, later) => earlier.Then(later))))
            .Concat(isEnded[true].Where(waiting => waiting.OneOff?.Step == step).Select(waiting => waiting.OneOff!.Callback));
        foreach (var callback in callbacks) await RunAsync(step, callback);
    }

    private async Task RunAsync(Lifecycle step, Func<Task> callback)
    {
        state.Depth++;
        try
        {
            await callback();
        }
        catch (Exception exception)
        {
            LogFailure(state.Logger, step, exception);
        }
        finally
        {
            state.Depth--;
        }
    }

    private sealed record Waiting(TrackedChange? Change, OneOff? OneOff, Transaction? Ambient);
}
