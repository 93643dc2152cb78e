using System.Diagnostics.CodeAnalysis;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>The provider's transaction, which also tells the callbacks that wait on it how it ended.</summary>
[SuppressMessage("Usage", "CA2215", Justification = "The inner transaction does the work of the base class.")]
internal sealed class WatchedTransaction(
    RelationalTransaction inner,
    IRelationalConnection connection,
    IDiagnosticsLogger<DbLoggerCategory.Database.Transaction> logger,
    bool isOwned,
    ISqlGenerationHelper sql) : RelationalTransaction(connection, inner.GetDbTransaction(), inner.TransactionId, logger, isOwned, sql)
{
    private readonly TransactionWatch _watch = new(SaveState.Of(connection.Context), isOwned);

    public override bool SupportsSavepoints => inner.SupportsSavepoints;

    public override void Commit() => Then(inner.Commit, _watch.CommittedAsync);

    public override Task CommitAsync(CancellationToken cancellationToken = default) =>
        ThenAsync(inner.CommitAsync(cancellationToken), _watch.CommittedAsync);

    public override void Rollback() => Then(inner.Rollback, _watch.RolledBackAsync);

    public override Task RollbackAsync(CancellationToken cancellationToken = default) =>
        ThenAsync(inner.RollbackAsync(cancellationToken), _watch.RolledBackAsync);

    public override void CreateSavepoint(string name) => Then(() => inner.CreateSavepoint(name), () => _watch.MarkAsync(name));

    public override Task CreateSavepointAsync(string name, CancellationToken cancellationToken = default) =>
        ThenAsync(inner.CreateSavepointAsync(name, cancellationToken), () => _watch.MarkAsync(name));

    public override void RollbackToSavepoint(string name) => Then(() => inner.RollbackToSavepoint(name), () => _watch.UndoneToAsync(name));

    public override Task RollbackToSavepointAsync(string name, CancellationToken cancellationToken = default) =>
        ThenAsync(inner.RollbackToSavepointAsync(name, cancellationToken), () => _watch.UndoneToAsync(name));

    public override void ReleaseSavepoint(string name) => Then(() => inner.ReleaseSavepoint(name), () => _watch.ReleasedAsync(name));

    public override Task ReleaseSavepointAsync(string name, CancellationToken cancellationToken = default) =>
        ThenAsync(inner.ReleaseSavepointAsync(name, cancellationToken), () => _watch.ReleasedAsync(name));

    public override void Dispose() => Then(inner.Dispose, _watch.DisposedAsync);

    public override ValueTask DisposeAsync() => new(ThenAsync(inner.DisposeAsync().AsTask(), _watch.DisposedAsync));

    private static void Then(Action step, Func<Task> tell)
    {
        step();
        Blocking.Wait(tell);
    }

    private static async Task ThenAsync(Task step, Func<Task> tell)
    {
        await step.ConfigureAwait(false);
        await tell().ConfigureAwait(false);
    }
}
