using System.Globalization;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>Checks the caller before a route reads anything.</summary>
internal sealed class ApiGuard(bool administratorsOnly) : IEndpointFilter
{
    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var http = context.HttpContext;
        var actor = await http.RequestServices.GetRequiredService<ICurrentActor>().GetAsync();
        var routeValue = http.Request.RouteValues["clientId"] as string;
        long? clientId = long.TryParse(routeValue, CultureInfo.InvariantCulture, out var id) ? id : null;
        var decision = actor.Decide(administratorsOnly ? AccessLevel.Administrator : AccessLevel.ClientUser, clientId);
        if (decision == AccessDecision.NeedsCredentials)
            return ApiProblem.Of(StatusCodes.Status401Unauthorized, "This route needs credentials.");
        if (decision == AccessDecision.Forbidden)
        {
            return ApiProblem.Of(
                StatusCodes.Status403Forbidden, administratorsOnly ? "Only an administrator may do this." : "You act for no client.");
        }

        if (IsForgedByAnotherSite(http.Request))
            return ApiProblem.Of(StatusCodes.Status403Forbidden, "A request from another site needs a bearer token.");
        if (decision != AccessDecision.Allowed)
            return ApiProblem.NotFound();

        http.Response.Headers.CacheControl = "no-store";
        return await next(context);
    }

    // Guards against cross-site request forgery. A browser sends the user's cookies with another site's form, but it also says where the
    // request came from, and it never adds a bearer token by itself.
    private static bool IsForgedByAnotherSite(HttpRequest request)
    {
        if (HttpMethods.IsGet(request.Method)
            || request.Headers.Authorization.ToString().StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        if (request.Headers["Sec-Fetch-Site"] is [var site])
            return site is not ("same-origin" or "none");
        return request.Headers.Origin is [var origin]
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }
}
