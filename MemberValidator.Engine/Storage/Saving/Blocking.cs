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

    public static void Wait(Func<Task> work) => Wait(async () =>
    {
        await work();
        return true;
    });
}
