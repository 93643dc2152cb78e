namespace MemberValidator.Storage;

/// <summary>Follows one transaction and its savepoints, to settle the changes that were written in it.</summary>
/// <param name="state">Its context's state, kept since a transaction may end as its context is disposed of.</param>
/// <param name="isOwned">False for one that was begun elsewhere and given to <c>UseTransaction</c>.</param>
internal sealed class TransactionWatch(SaveState state, bool isOwned)
{
    private readonly int _first = state.Outcomes.Count;
    private readonly List<(string Name, int First)> _savepoints = [];

    // For a transaction that the engine began, Transactions runs the commit and rollback callbacks itself, after it has restored the
    // change tracker.
    private bool _isDone = state.OwnsTransaction;

    public Task CommittedAsync() => EndAsync(committed: true);

    public Task RolledBackAsync() => EndAsync(committed: false);

    public Task DisposedAsync()
    {
        if (!isOwned && !_isDone) state.Outcomes.ForgetAbandoned();
        return RolledBackAsync();
    }

    public Task MarkAsync(string name)
    {
        _savepoints.Add((name, state.Outcomes.Count));
        return Task.CompletedTask;
    }

    public Task ReleasedAsync(string name)
    {
        if (IndexOf(name) is >= 0 and var index) ForgetFrom(index);
        return Task.CompletedTask;
    }

    public Task UndoneToAsync(string name)
    {
        if (IndexOf(name) is not (>= 0 and var index)) return Task.CompletedTask;
        ForgetFrom(index + 1);
        return state.Journal is null ? state.Outcomes.SettleAsync(committed: false, _savepoints[index].First) : Task.CompletedTask;
    }

    private int IndexOf(string name) => _savepoints.FindLastIndex(savepoint => savepoint.Name == name);

    private void ForgetFrom(int index) => _savepoints.RemoveRange(index, _savepoints.Count - index);

    private Task EndAsync(bool committed)
    {
        if (_isDone) return Task.CompletedTask;
        _isDone = true;
        return state.Outcomes.SettleAsync(committed, _first);
    }
}
