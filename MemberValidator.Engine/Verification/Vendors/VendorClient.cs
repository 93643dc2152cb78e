using System.Net;
using System.Text.Json;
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

    private readonly HttpClient _http;

    public VendorClient(IOptions<VerifierOptions> options, TimeProvider time)
    {
        var deadline = options.Value.Timeout;
        var vendor = options.Value.Provider == VerifierProvider.AtData ? options.Value.AtData.BaseUrl : options.Value.FreshAddress.BaseUrl;
        var throttle = new RetryAfterHandler(deadline, time)
        {
            InnerHandler = new SocketsHttpHandler
            {
                // Without a propagator the runtime starts no activity for a request, and shows it to no diagnostic listener.
                ActivityHeadersPropagator = null,
                AllowAutoRedirect = false,
                UseCookies = false,
                UseProxy = !vendor.IsLoopback,
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            },
        };
        var retries = new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = time }.AddRetry(new HttpRetryStrategyOptions
        {
            MaxRetryAttempts = MaxRetries,
            Delay = deadline / 50,
            ShouldRetryAfterHeader = false,
            ShouldHandle = attempt => ValueTask.FromResult(!throttle.IsClosed && WasNotServed(attempt.Outcome)),
        });
        _http = new HttpClient(new ResilienceHandler(retries.Build()) { InnerHandler = throttle })
        {
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = MaxReplyBytes,
        };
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
    public async Task<VerifierAnswer> AskAsync(
        string endpoint, (string Name, string? Value)[] query, Func<JsonElement, VerifierAnswer> read, CancellationToken cancellationToken)
    {
        var pairs = query.Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value?.Trim() ?? "")}");
        try
        {
            using var response = await _http.GetAsync(new Uri($"{endpoint}?{string.Join('&', pairs)}"), cancellationToken);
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
    }

    public void Dispose() => _http.Dispose();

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
