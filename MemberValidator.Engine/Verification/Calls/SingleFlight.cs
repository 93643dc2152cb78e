using System.Collections.Concurrent;

namespace MemberValidator.Verification.Calls;

/// <summary>Lets concurrent callers with one key share one piece of work, which goes on if some of them stop waiting.</summary>
internal sealed class SingleFlight<T>
{
    private readonly ConcurrentDictionary<string, Lazy<Task<T>>> _flights = new();

    public Task<T> RunAsync(string key, Func<Task<T>> work) => _flights.GetOrAdd(key, _ => new(() => FlyAsync(key, work))).Value;

    private async Task<T> FlyAsync(string key, Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        finally
        {
            _flights.TryRemove(key, out _);
        }
    }
}
