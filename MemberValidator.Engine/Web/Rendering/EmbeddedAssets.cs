using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace MemberValidator.Web;

/// <summary>Serves the embedded files under the mount, so that they need no static file middleware and no publishing.</summary>
internal static class EmbeddedAssets
{
    private static readonly FrozenDictionary<string, Asset> Files = new Dictionary<string, Asset>
    {
        ["pages.css"] = Load("pages.css", "text/css; charset=utf-8"),
        ["forms.css"] = Load("forms.css", "text/css; charset=utf-8"),
        ["data.css"] = Load("data.css", "text/css; charset=utf-8"),
        ["members.css"] = Load("members.css", "text/css; charset=utf-8"),
        ["pre-flight.css"] = Load("pre-flight.css", "text/css; charset=utf-8"),
        ["pre-flight.js"] = Load("pre-flight.js", "text/javascript; charset=utf-8"),
        ["pages.js"] = Load("pages.js", "text/javascript; charset=utf-8"),
        ["icon.svg"] = Load("icon.svg", "image/svg+xml"),
    }.ToFrozenDictionary();

    public static void MapAssets(this IEndpointRouteBuilder mount) =>
        mount.MapMethods("assets/{file}", [HttpMethods.Get, HttpMethods.Head], ServeAsync).WithName(EngineRoutes.Name("Asset"))
            .AllowAnonymous();

    /// <summary>Null if the pages are not mounted.</summary>
    public static string? FindAsset(this HttpContext http, string file) => http.FindLinkTo("Asset", new { file, v = Files[file].Version });

    private static Task ServeAsync(HttpContext http)
    {
        if (!Files.TryGetValue((string)http.GetRouteValue("file")!, out var asset))
            return Results.NotFound().ExecuteAsync(http);

        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = http.Request.Query["v"] == asset.Version ? "public, max-age=31536000, immutable" : "no-cache";
        return Results.Bytes(asset.Content, asset.Type, entityTag: new EntityTagHeaderValue($"\"{asset.Version}\"")).ExecuteAsync(http);
    }

    private static Asset Load(string file, string type)
    {
        using var stream = typeof(EmbeddedAssets).Assembly.GetManifestResourceStream($"assets/{file}")!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return new Asset(content, type, Convert.ToHexStringLower(SHA256.HashData(content))[..12]);
    }

    private sealed record Asset(byte[] Content, string Type, string Version);
}
