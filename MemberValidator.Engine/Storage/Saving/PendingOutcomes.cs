using MemberValidator.Validation;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

/// <summary>Written changes whose after-commit or after-rollback callbacks wait for their transaction to end.</summary>
internal sealed partial class PendingOutcomes(SaveState state)
{
    private readonly List<Waiting> _waiting = [];
    private readonly List<OneOff> _oneOffs = [];
    private System.Transactions.Transaction? _watchedAmbient;

    public int Count => _waiting.Count;

    public bool HasOneOffs => _oneOffs.Count > 0;

    /// <summary>Holds a callback for the next save of this context.</summary>
    public void AddOneOff(object record, Lifecycle step, Func<Task> callback) => _oneOffs.Add(new OneOff(record, step, callback));

    public void Await(IEnumerable<TrackedChange> written)
    {
        _waiting.AddRange(written.Select(change => new Waiting(change, null)));
        _waiting.AddRange(_oneOffs.Select(oneOff => new Waiting(null, oneOff)));
        _oneOffs.Clear();

        if (state.Context.AmbientTransaction() is { } ambient && ambient != _watchedAmbient)
        {
            _watchedAmbient = ambient;
            ambient.TransactionCompleted += (_, ended) => Blocking.Wait(() =>
                SettleAsync(ended.Transaction?.TransactionInformation.Status == System.Transactions.TransactionStatus.Committed));
        }
    }

    /// <summary>A transaction that is disposed of with no commit rolls back, and EF tells no interceptor.</summary>
    public Task SettleAbandonedAsync() => Count == 0 || state.Context.IsInTransaction() ? Task.CompletedTask : SettleAsync(committed: false);

    /// <summary>Runs the callbacks of every change from <paramref name="first"/> on. One that throws is logged; the rest still run.</summary>
    public async Task SettleAsync(bool committed, int first = 0)
    {
        if (first >= _waiting.Count)
            return;

        var settled = _waiting[first..];
        _waiting.RemoveRange(first, settled.Count);
        var step = committed ? Lifecycle.Commit : Lifecycle.Rollback;
        await using var scope = state.LeaseScope();
        var callbacks = scope.Services.GetRequiredService<CallbackRunner>();
        foreach (var callback in settled.SelectMany(waiting => waiting.CallbacksOf(step, callbacks)))
        {
            try
            {
                await callback();
            }
            catch (Exception exception)
            {
                LogFailure(scope.Services.GetRequiredService<ILogger<PendingOutcomes>>(), step, exception);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "An after-{Step} callback failed. The transaction had ended already, and its outcome stands.")]
    private static partial void LogFailure(ILogger logger, Lifecycle step, Exception exception);

    private sealed record OneOff(object Record, Lifecycle Step, Func<Task> Callback);

    private sealed record Waiting(TrackedChange? Change, OneOff? OneOff)
    {
        public IEnumerable<Func<Task>> CallbacksOf(Lifecycle step, CallbackRunner callbacks) =>
            Change is not null ? callbacks.EachAfter(step, Change) : OneOff?.Step == step ? [OneOff.Callback] : [];
    }
}
