using System.Collections.Concurrent;

namespace MemberValidator.Verification.Calls;

/// <summary>Keeps answers for a while. It holds at most twice <paramref name="generation"/> of them, and drops the oldest first.</summary>
internal sealed class ExpiringCache<T>(TimeProvider time, int generation = 50_000)
    where T : class
{
    private readonly Lock _writing = new();
    private volatile ConcurrentDictionary<string, (T Value, DateTimeOffset Until)> _young = new();
    private volatile ConcurrentDictionary<string, (T Value, DateTimeOffset Until)> _old = new();
    private int _writes;

    public T? Find(string key) =>
        (_young.TryGetValue(key, out var entry) || _old.TryGetValue(key, out entry)) && entry.Until > time.GetUtcNow() ? entry.Value : null;

    public void Keep(string key, T value, TimeSpan lifetime)
    {
        lock (_writing)
        {
            if (++_writes > generation)
                (_old, _young, _writes) = (_young, new(), 1);
            _young[key] = (value, time.GetUtcNow() + lifetime);
        }
    }

    public void Forget(string key)
    {
        lock (_writing)
        {
            _old.TryRemove(key, out _);
            _young.TryRemove(key, out _);
        }
    }
}
