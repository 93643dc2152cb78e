using System.Net;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Web;

/// <summary>Uses the pages over plain HTTP as one user, with cookies and without following redirects.</summary>
public sealed class PageCaller(Uri host, string? key = null, string mount = "/member-validator/") : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = new Uri(host, mount),
        DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
    };

    private string? _token;

    public HttpRequestHeaders Headers => _http.DefaultRequestHeaders;

    public static PageCaller Administrator(TestHost host) => new(host.Url, TestHost.AdministratorKey);

    public static PageCaller UserOf(TestHost host, long clientId) => new(host.Url, KeyOf(host, clientId));

    public static string KeyOf(TestHost host, long clientId) =>
        host.App.Configuration[$"DummyHost:ClientKeys:{clientId}"] = $"pages-{clientId}";

    public async Task<PageReply> GetAsync(string path)
    {
        var reply = await SendAsync(HttpMethod.Get, path);
        _token = reply.All("__RequestVerificationToken\" type=\"hidden\" value=\"([^\"]+)").FirstOrDefault() ?? _token;
        return reply;
    }

    /// <summary>Posts a form with the anti-forgery token of the last page that had one.</summary>
    public Task<PageReply> PostAsync(string path, params (string Name, string Value)[] fields) => CallAsync("POST", path, fields);

    /// <summary>The same with any method. A GET sends no form.</summary>
    public Task<PageReply> CallAsync(string method, string path, params (string Name, string Value)[] fields) => method == "GET"
        ? GetAsync(path)
        : SendAsync(
            new HttpMethod(method),
            path,
            new FormUrlEncodedContent(
                fields.Append(("__RequestVerificationToken", _token)).ToDictionary(each => each.Item1, each => each.Item2)));

    /// <summary>Opens a page, then posts its form.</summary>
    public async Task<PageReply> SubmitAsync(string path, params (string Name, string Value)[] fields)
    {
        await GetAsync(path);
        return await PostAsync(path, fields);
    }

    public async Task<PageReply> UploadAsync(string path, byte[] file)
    {
        await GetAsync(path);
        return await SendAsync(HttpMethod.Post, path, new MultipartFormDataContent
        {
            { new StringContent(_token!), "__RequestVerificationToken" },
            { new ByteArrayContent(file), "file", "list.csv" },
        });
    }

    public async Task<PageReply> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        // Waiting for the go-ahead lets the server refuse a large body before it is sent.
        using var request = new HttpRequestMessage(method, path) { Content = content };
        request.Headers.ExpectContinue = content?.Headers.ContentLength > 32 * 1024;
        using var response = await _http.SendAsync(request);
        return new PageReply((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
    }

    public void Dispose() => _http.Dispose();
}

public sealed record PageReply(int Status, string Html, HttpResponseHeaders Headers)
{
    public string Text => WebUtility.HtmlDecode(Html);

    public string Location => Headers.Location?.OriginalString ?? throw new InvalidOperationException($"{Status} is no redirect: {Errors}");

    public string Errors => string.Join(" | ", All("class=\"mv-error\"[^>]*>([^<]+)"));

    /// <summary>The heading of each row of a list.</summary>
    public string[] Rows => All(@"<th scope=""row"">\s*(?:<a [^>]+>)?\s*([^<]*[^<\s])");

    public string? NextPage => All("rel=\"next\" href=\"([^\"]+)").SingleOrDefault();

    public string[] Links => All(@"\s(?:href|src|action|formaction|data-mv-[a-z-]*pre-flight)=""([^""#?][^""]*)");

    public override string ToString() => $"{Status} {Errors}";

    public string[] All(string pattern) => [.. Regex.Matches(Html, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
