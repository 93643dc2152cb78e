using System.Net;

namespace MemberValidator.Verification.Vendors;

/// <summary>Remembers a vendor's Retry-After, so that every request of the process waits as long as one of them was asked to.</summary>
internal sealed class VendorThrottle(TimeProvider time)
{
    private static readonly TimeSpan Unstated = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);

    private readonly Lock _writing = new();
    private long _notBeforeTicks;

    /// <summary>Zero or less if a request may leave now.</summary>
    public TimeSpan Wait => TimeSpan.FromTicks(Interlocked.Read(ref _notBeforeTicks) - time.GetUtcNow().UtcTicks);

    public void Note(HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode || Asked(response) is not { } asked)
            return;

        var until = time.GetUtcNow() + TimeSpan.FromTicks(Math.Clamp(asked.Ticks, 0, Longest.Ticks));
        lock (_writing)
            Interlocked.Exchange(ref _notBeforeTicks, Math.Max(_notBeforeTicks, until.UtcTicks));
    }

    // A date is measured by the vendor's own clock, if it gave that.
    private TimeSpan? Asked(HttpResponseMessage response) =>
        response.Headers.RetryAfter?.Delta
        ?? (response.Headers.RetryAfter?.Date - (response.Headers.Date ?? time.GetUtcNow()))
        ?? (response.StatusCode == HttpStatusCode.TooManyRequests ? Unstated : null);
}
