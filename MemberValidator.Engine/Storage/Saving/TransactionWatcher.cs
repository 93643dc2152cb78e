using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Storage;

/// <summary>Tells waiting callbacks how a host's own transaction ended. Keeps no state, so pooled contexts share it.</summary>
internal sealed class TransactionWatcher : DbTransactionInterceptor, IDbConnectionInterceptor
{
    public static TransactionWatcher Instance { get; } = new();

    public override void TransactionCommitted(DbTransaction transaction, TransactionEndEventData eventData) =>
        Blocking.Wait(() => SettleAsync(eventData.Context, committed: true));

    public override Task TransactionCommittedAsync(
        DbTransaction transaction, TransactionEndEventData eventData, CancellationToken cancellationToken = default) =>
        SettleAsync(eventData.Context, committed: true);

    public override void TransactionRolledBack(DbTransaction transaction, TransactionEndEventData eventData) =>
        Blocking.Wait(() => SettleAsync(eventData.Context, committed: false));

    public override Task TransactionRolledBackAsync(
        DbTransaction transaction, TransactionEndEventData eventData, CancellationToken cancellationToken = default) =>
        SettleAsync(eventData.Context, committed: false);

    public void ConnectionClosed(DbConnection connection, ConnectionEndEventData eventData) =>
        Blocking.Wait(() => ConnectionClosedAsync(connection, eventData));

    public Task ConnectionClosedAsync(DbConnection connection, ConnectionEndEventData eventData) =>
        WaitingOnHost(eventData.Context)?.Outcomes.SettleAbandonedAsync() ?? Task.CompletedTask;

    private static async Task SettleAsync(DbContext? db, bool committed)
    {
        if (WaitingOnHost(db) is not { } state)
            return;
        // EF lets go of the ended transaction only after this call, and the callbacks may use the context.
        await state.Context.Database.UseTransactionAsync(null);
        await state.Outcomes.SettleAsync(committed);
    }

    private static SaveState? WaitingOnHost(DbContext? db)
    {
        try
        {
            return db is not null && SaveState.Of(db) is { OwnsTransaction: false, Outcomes.Count: > 0 } state ? state : null;
        }
        catch (ObjectDisposedException)
        {
            return null; // A context closes its connection as it is disposed of.
        }
    }
}
