using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace MemberValidator.Engine.Tests;

/// <summary>Calls the JSON API as one user.</summary>
public sealed class ApiCaller(Uri host, string? key)
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false });

    public Task<ApiReply> GetAsync(string route) => SendAsync(HttpMethod.Get, route);

    public Task<ApiReply> PostAsync(string route, object? body = null) =>
        SendAsync(HttpMethod.Post, route, body as HttpContent ?? (body is null ? null : JsonContent.Create(body)));

    /// <summary>A route that starts with a slash is taken from the host's root.</summary>
    public async Task<ApiReply> SendAsync(
        HttpMethod method, string route, HttpContent? content = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, new Uri(new Uri(host, "/member-validator/api/"), route)) { Content = content };
        if (key is not null)
            request.Headers.Authorization = new("Bearer", key);
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        using var response = await Http.SendAsync(request);
        return new ApiReply((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}

public sealed record ApiReply(int Status, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public long Id => (long)Json["id"]!;

    public string? this[string field] => Json[field]?.ToString();

    /// <summary>"201", or for a refusal such as "email: taken".</summary>
    public string Outcome => Status == 422
        ? string.Join(", ", Json["codes"]!.AsObject().Select(each => $"{each.Key}: {string.Join(" ", each.Value!.AsArray())}"))
        : $"{Status}";
}
