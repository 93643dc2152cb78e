using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace MemberValidator.Web;

/// <summary>Lets a script on any site post to a public route and read the answer, with no cookies or keys.</summary>
internal static class AnyOrigin
{
    /// <summary>Maps the POST, and the OPTIONS request that a browser makes before it.</summary>
    public static RouteHandlerBuilder MapPostFromAnyOrigin(
        this RouteGroupBuilder routes, string pattern, Delegate handler, string name, string summary)
    {
        routes.MapMethods(pattern, [HttpMethods.Options], () => Results.NoContent())
            .WithName(EngineRoutes.Name($"Api.{name}.Options")).WithMetadata(new Marker()).ExcludeFromDescription();
        return routes.Post(pattern, handler).Describe(name, summary).WithMetadata(new Marker());
    }

    private static bool IsMarked(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<Marker>() is not null;

    private static Task AddHeaders(HttpContext http)
    {
        // A host's own policy may trust this origin further.
        var headers = http.Response.Headers;
        if (!IsMarked(http.GetEndpoint()) || headers.AccessControlAllowCredentials.Count > 0)
            return Task.CompletedTask;

        headers.AccessControlAllowOrigin = "*";
        if (HttpMethods.IsOptions(http.Request.Method))
        {
            headers.AccessControlAllowMethods = HttpMethods.Post;
            headers.AccessControlAllowHeaders = headers.AccessControlAllowHeaders.Count > 0
                ? $"Content-Type, {headers.AccessControlAllowHeaders}"
                : "Content-Type";
            headers.AccessControlMaxAge = "7200";
        }
        else
        {
            headers.Append("Access-Control-Expose-Headers", "Retry-After");
        }

        return Task.CompletedTask;
    }

    private sealed class Marker;

    /// <summary>
    /// ASP.NET Core's CORS metadata throws in a host without the middleware, and with it a preflight never reaches an endpoint.
    /// Routing runs in either case, so the headers are arranged from there.
    /// </summary>
    private sealed class Policy : MatcherPolicy, IEndpointSelectorPolicy
    {
        public override int Order => int.MaxValue;

        public bool AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => endpoints.Any(IsMarked);

        public Task ApplyAsync(HttpContext httpContext, CandidateSet candidates)
        {
            if (httpContext.Request.Headers.Origin.Count > 0)
                httpContext.Response.OnStarting(() => AddHeaders(httpContext));
            return Task.CompletedTask;
        }
    }

    private sealed class Module : IEngineModule
    {
        public void Register(IServiceCollection services) =>
            services.TryAddEnumerable(ServiceDescriptor.Singleton<MatcherPolicy, Policy>());
    }
}
