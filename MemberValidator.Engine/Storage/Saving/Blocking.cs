using System.Transactions;

namespace MemberValidator.Storage;

internal static class Blocking
{
    /// <summary>Waits for async work from a sync caller, off any synchronisation context that would deadlock on it.</summary>
    public static T Wait<T>(Func<Task<T>> work)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work().GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    /// <summary>A TransactionScope belongs to its thread by default, and the work may go on in another. This carries it along.</summary>
    public static T WaitInTransaction<T>(Func<Task<T>> work)
    {
        using var flowing =
            Transaction.Current is { } ambient ? new TransactionScope(ambient, TransactionScopeAsyncFlowOption.Enabled) : null;
        try
        {
            return Wait(work);
        }
        finally
        {
            // Whether a failed save ends the transaction is for the host's own scope to say.
            flowing?.Complete();
        }
    }

    public static void Wait(Func<Task> work) => Wait(async () =>
    {
        await work();
        return true;
    });
}
