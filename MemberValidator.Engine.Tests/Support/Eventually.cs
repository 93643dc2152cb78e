namespace MemberValidator.Engine.Tests;

public static class Eventually
{
    // Only a bound on a test that would otherwise hang; no test is about how long it waited.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Reads until the value is the one waited for.</summary>
    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> isDone)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            var value = await read();
            if (isDone(value))
                return value;
            Assert.False(patience.IsCancellationRequested, $"Gave up waiting. The last value was {value}.");
            await Task.Delay(50);
        }
    }
}
