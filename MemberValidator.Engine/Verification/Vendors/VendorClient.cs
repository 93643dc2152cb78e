using System.Net;
using System.Text.Json;
using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Http.Resilience;
using Microsoft.Extensions.Options;
using Polly;

namespace MemberValidator.Verification.Vendors;

/// <summary>
/// Fetches a vendor's JSON. The URL holds the key, so the client is built by hand: one from IHttpClientFactory would get
/// the host's default handlers, loggers and tracing, and any of them may record URLs.
/// </summary>
[Singleton]
internal sealed class VendorClient : IDisposable
{
    private const int MaxReplyBytes = 64 * 1024;
    private const int MaxRetries = 2;

    private static readonly ResiliencePropertyKey<CallDeadline> DeadlineKey = new(nameof(CallDeadline));

    private readonly HttpClient _http;
    private readonly ResiliencePipeline<HttpResponseMessage> _retries;
    private readonly VendorThrottle _throttle;
    private readonly TimeProvider _time;

    public VendorClient(IOptions<VerifierOptions> options, TimeProvider time)
    {
        (_time, _throttle) = (time, new VendorThrottle(time));
        _retries = new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = time }.AddRetry(new HttpRetryStrategyOptions
        {
            MaxRetryAttempts = MaxRetries,
            Delay = options.Value.Timeout / 50,
            ShouldRetryAfterHeader = false,
            ShouldHandle = attempt => ValueTask.FromResult(
                WasNotServed(attempt.Outcome) && _throttle.Wait < attempt.Context.Properties.GetValue(DeadlineKey, null!).TimeLeft),
        }).Build();

        var vendor = options.Value.Provider == VerifierProvider.AtData ? options.Value.AtData.BaseUrl : options.Value.FreshAddress.BaseUrl;
        var handler = new SocketsHttpHandler
        {
            // Without a propagator the runtime starts no activity for a request, and shows it to no diagnostic listener.
            ActivityHeadersPropagator = null,
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !vendor.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),

            // No request is repeated, so an idle connection is dropped before a server would close it, often after 5 seconds.
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(4),
        };
        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = MaxReplyBytes };
        _http.DefaultRequestHeaders.Accept.ParseAdd("application/json");
        _http.DefaultRequestHeaders.UserAgent.ParseAdd("MemberValidator");
    }

    /// <summary>The base URL plus the first path, unless it ends in one of the paths already.</summary>
    public static string Endpoint(Uri baseUrl, params string[] paths)
    {
        var url = baseUrl.GetLeftPart(UriPartial.Path).TrimEnd('/');
        return paths.Any(path => url.EndsWith(path, StringComparison.Ordinal)) ? url : url + paths[0];
    }

    /// <summary>Every failure but cancellation is an outage. No exception gets out, since its message may quote the request.</summary>
    /// <param name="query">Called for each try, since it tells the vendor how much time is left. A null value is left out.</param>
    public async Task<VerifierAnswer> AskAsync(
        string endpoint,
        Func<(string Name, string? Value)[]> query,
        Func<JsonElement, VerifierAnswer> read,
        CallDeadline deadline,
        CancellationToken cancellationToken)
    {
        var context = ResilienceContextPool.Shared.Get(cancellationToken);
        context.Properties.Set(DeadlineKey, deadline);
        try
        {
            using var response = await _retries.ExecuteAsync(_ => SendOnceAsync(endpoint, query, deadline, cancellationToken), context);
            if (!response.IsSuccessStatusCode)
                return Refusal(response.StatusCode);

            await using var body = await response.Content.ReadAsStreamAsync(cancellationToken);
            using var json = await JsonDocument.ParseAsync(body, default, cancellationToken);
            return read(json.RootElement);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or JsonException or InvalidOperationException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return NeverConnected(error) ? Outage.Unreachable : Outage.Unreadable;
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    public void Dispose() => _http.Dispose();

    private async ValueTask<HttpResponseMessage> SendOnceAsync(
        string endpoint, Func<(string Name, string? Value)[]> query, CallDeadline deadline, CancellationToken cancellationToken)
    {
        while (_throttle.Wait is { Ticks: > 0 } wait)
        {
            if (wait >= deadline.TimeLeft)
                return new HttpResponseMessage(HttpStatusCode.TooManyRequests);

            // Timers round down to a millisecond.
            await Task.Delay(wait + TimeSpan.FromMilliseconds(1), _time, cancellationToken);
        }

        var pairs = query().Where(pair => pair.Value is not null).Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value!.Trim())}");

        // When a connection closes before any reply, SocketsHttpHandler sends the request up to three times more, and each may be
        // billed. It does not once it has begun on a body, even an empty one.
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{endpoint}?{string.Join('&', pairs)}");
        request.Content = new ByteArrayContent([]);
        var response = await _http.SendAsync(request, cancellationToken);
        _throttle.Note(response);
        return response;
    }

    // A reply that broke off may have been billed, so it is not asked for again.
    private static bool WasNotServed(Outcome<HttpResponseMessage> outcome) =>
        NeverConnected(outcome.Exception) || (int?)outcome.Result?.StatusCode is 408 or 429 or 502 or 503;

    private static bool NeverConnected(Exception? error) => error is HttpRequestException
    {
        HttpRequestError: HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError
            or HttpRequestError.SecureConnectionError,
    };

    private static VerifierAnswer Refusal(HttpStatusCode status) => status switch
    {
        HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => Outage.KeyRefused,
        HttpStatusCode.TooManyRequests => Outage.RateLimited,
        _ => Outage.Of($"http_{(int)status}"),
    };
}
