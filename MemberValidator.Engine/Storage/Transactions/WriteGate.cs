namespace MemberValidator.Storage;

/// <summary>
/// Queues this process's writers to SQLite. SQLite takes one at a time, and its driver makes the others sleep and
/// try again, which blocks their threads and lets an import's batches starve a form.
/// </summary>
[Singleton]
internal sealed class WriteGate : IDisposable
{
    // Past this the writer goes ahead and meets SQLite's own lock, so the gate can never be the cause of a deadlock.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private readonly SemaphoreSlim _turn = new(1);

    public async Task<T> PassAsync<T>(DbContext db, Func<Task<T>> write, CancellationToken cancellationToken)
    {
        var hasTurn = db.UsesSqlite() && !db.IsInTransaction() && await _turn.WaitAsync(Patience, cancellationToken);
        try
        {
            return await write();
        }
        finally
        {
            if (hasTurn)
                _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
