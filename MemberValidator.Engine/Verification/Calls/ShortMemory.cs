using System.Collections.Concurrent;

namespace MemberValidator.Verification.Calls;

/// <summary>Keeps answers for a while. It holds at most twice <paramref name="generation"/> of them, and drops the oldest first.</summary>
internal sealed class ShortMemory<T>(TimeProvider time, int generation = 50_000)
    where T : class
{
    private readonly Lock writing = new();
    private volatile ConcurrentDictionary<string, (T Value, DateTimeOffset Until)> young = new();
    private volatile ConcurrentDictionary<string, (T Value, DateTimeOffset Until)> old = new();
    private int writes;

    public T? Find(string key) =>
        (young.TryGetValue(key, out var entry) || old.TryGetValue(key, out entry)) && entry.Until > time.GetUtcNow() ? entry.Value : null;

    public void Keep(string key, T value, TimeSpan lifetime)
    {
        lock (writing)
        {
            if (++writes > generation)
                (old, young, writes) = (young, new(), 1);
            young[key] = (value, time.GetUtcNow() + lifetime);
        }
    }

    public void Forget(string key)
    {
        lock (writing)
        {
            old.TryRemove(key, out _);
            young.TryRemove(key, out _);
        }
    }
}
