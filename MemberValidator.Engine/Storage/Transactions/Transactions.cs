using System.Transactions;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>Every write of the engine's goes through here.</summary>
internal static class Transactions
{
    // A retry reads what the winning writer committed, so one is nearly always enough. Only a clash that the work cannot see, such as one
    // on a unique index of the host's, uses them all up.
    private const int MaxAttempts = 10;

    public static bool IsInTransaction(this DbContext db) =>
        db.Database.CurrentTransaction is not null || db.AmbientTransaction() is not null;

    public static Transaction? AmbientTransaction(this DbContext db) =>
        db.Database.GetEnlistedTransaction() ?? Transaction.Current;

    public static Task InTransactionAsync(this DbContext db, Func<Task> work, CancellationToken cancellationToken) =>
        db.InTransactionAsync(
            async () =>
            {
                await work();
                return true;
            },
            cancellationToken);

    /// <summary>
    /// Does all of the work or none of it: under a savepoint in an open transaction, or else in a new one inside the host's
    /// execution strategy. It is run again after a deadlock or a <see cref="LostRaceException"/>, and whenever that strategy
    /// chooses. After a failure the change tracker is back as it was before the work.
    /// </summary>
    public static Task<T> InTransactionAsync<T>(this DbContext db, Func<Task<T>> work, CancellationToken cancellationToken) =>
        RetryingAsync(db, work, retriesDuplicates: false, cancellationToken);

    /// <summary>The same for work that looks before it inserts: it is also run again if another writer inserted the key first.</summary>
    public static Task<T> InTransactionRetryingDuplicatesAsync<T>(
        this DbContext db, Func<Task<T>> work, CancellationToken cancellationToken) =>
        RetryingAsync(db, work, retriesDuplicates: true, cancellationToken);

    private static async Task<T> RetryingAsync<T>(
        DbContext db, Func<Task<T>> work, bool retriesDuplicates, CancellationToken cancellationToken)
    {
        // A deadlock may end the whole of an enclosing transaction, and only its owner can run that again.
        var ownsTransaction = !db.IsInTransaction();
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await OnceAsync(db, work, cancellationToken);
            }
            catch (Exception failure) when (attempt < MaxAttempts && (failure is LostRaceException
                || (retriesDuplicates && DatabaseErrors.IsDuplicateKey(failure))
                || (ownsTransaction && DatabaseErrors.IsDeadlock(failure))))
            {
            }
        }
    }

    private static async Task<T> OnceAsync<T>(DbContext db, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        var state = SaveState.Of(db);
        if (db.IsInTransaction())
            return await AttemptAsync(state, () => UnderSavepointAsync(state, work, cancellationToken));

        state.Outcomes.ForgetAbandoned();
        var result = await db.Database.CreateExecutionStrategy().ExecuteAsync(
            token => AttemptAsync(state, () => state.Gate.PassAsync(db, () => InNewTransactionAsync(state, work, token), token)),
            cancellationToken);
        await state.Outcomes.SettleAsync(committed: true);
        return result;
    }

    private static async Task<T> AttemptAsync<T>(SaveState state, Func<Task<T>> attempt)
    {
        var firstOutcome = state.Outcomes.Count;
        try
        {
            using var journal = new ChangeJournal(state);
            var result = await attempt();
            journal.Keep();
            return result;
        }
        catch
        {
            await state.Outcomes.SettleAsync(committed: false, firstOutcome);
            throw;
        }
    }

    private static async Task<T> InNewTransactionAsync<T>(SaveState state, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        state.OwnsTransaction = true;
        try
        {
            await using var transaction = await state.Context.Database.BeginTransactionAsync(cancellationToken);
            var result = await work();
            // Cancelling a commit would leave its outcome unknown.
            await transaction.CommitAsync(CancellationToken.None);
            return result;
        }
        finally
        {
            state.OwnsTransaction = false;
        }
    }

    private static async Task<T> UnderSavepointAsync<T>(SaveState state, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        if (state.Context.Database.CurrentTransaction is not { SupportsSavepoints: true } transaction)
            return await state.Context.UnderAmbientSavepointAsync(work, cancellationToken);

        var savepoint = $"member_validator_{++state.Savepoints}";
        await transaction.CreateSavepointAsync(savepoint, cancellationToken);
        try
        {
            var result = await work();
            await transaction.ReleaseSavepointAsync(savepoint, CancellationToken.None);
            return result;
        }
        catch when (transaction.GetDbTransaction().Connection?.State == System.Data.ConnectionState.Open)
        {
            await transaction.RollbackToSavepointAsync(savepoint, CancellationToken.None);
            throw;
        }
    }
}
