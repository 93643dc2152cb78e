using System.Net;

namespace MemberValidator.Verification.Vendors;

/// <summary>Holds back every request of the process for as long as the vendor asked one of them to wait.</summary>
internal sealed class RetryAfterHandler(TimeSpan patience, TimeProvider time) : DelegatingHandler
{
    private static readonly TimeSpan Unstated = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);

    private readonly Lock _writing = new();
    private long _notBeforeTicks;

    /// <summary>Whether the wait is too long for any call to sit out.</summary>
    public bool IsClosed => Wait >= patience;

    private TimeSpan Wait => TimeSpan.FromTicks(Interlocked.Read(ref _notBeforeTicks) - time.GetUtcNow().UtcTicks);

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        while (Wait is { Ticks: > 0 } wait)
        {
            if (wait >= patience)
                return new HttpResponseMessage(HttpStatusCode.TooManyRequests);

            // Timers round down to a millisecond.
            await Task.Delay(wait + TimeSpan.FromMilliseconds(1), time, cancellationToken);
        }

        var response = await base.SendAsync(request, cancellationToken);
        if (!response.IsSuccessStatusCode && Asked(response) is { } asked)
        {
            var until = time.GetUtcNow() + TimeSpan.FromTicks(Math.Clamp(asked.Ticks, 0, Longest.Ticks));
            lock (_writing)
                Interlocked.Exchange(ref _notBeforeTicks, Math.Max(_notBeforeTicks, until.UtcTicks));
        }

        return response;
    }

    // A date is measured by the vendor's own clock, if it gave that.
    private TimeSpan? Asked(HttpResponseMessage response) =>
        response.Headers.RetryAfter?.Delta
        ?? (response.Headers.RetryAfter?.Date - (response.Headers.Date ?? time.GetUtcNow()))
        ?? (response.StatusCode == HttpStatusCode.TooManyRequests ? Unstated : null);
}
