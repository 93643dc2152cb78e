using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>Every link is made by routing, so that it follows the mount's prefix and the host's path base.</summary>
internal static class PageLinks
{
    public static string LinkTo(this HttpContext http, string route, object? values = null) => http.FindLinkTo(route, values)
        ?? throw new InvalidOperationException($"MemberValidator has no route '{route}' that takes these values.");

    /// <summary>Null if the route is not mounted.</summary>
    public static string? FindLinkTo(this HttpContext http, string route, object? values = null)
    {
        var name = EngineRoutes.Name(route);
        var all = new RouteValueDictionary(values);

        // A prefix may have parameters of its own, such as a tenant.
        foreach (var parameter in http.GetEndpoint()?.Metadata.GetMetadata<PageRoute>()?.PrefixParameters(http) ?? [])
            all.TryAdd(parameter.Key, parameter.Value);

        // Tokens are case-sensitive, whatever the host prefers for its own links.
        var options = new LinkOptions { LowercaseUrls = false, LowercaseQueryStrings = false };
        return http.RequestServices.GetRequiredService<LinkGenerator>().GetPathByName(http, name, all, options: options);
    }
}
