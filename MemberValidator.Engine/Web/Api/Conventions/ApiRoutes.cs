using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>
/// Maps a route as MapGet and its siblings do, but compiles its handler on the first call. Compiling all of the API's at once would
/// add about a second to the start of every host, though most hosts call few of them.
/// </summary>
internal static class ApiRoutes
{
    public static RouteHandlerBuilder Get(this RouteGroupBuilder group, string pattern, Delegate handler) =>
        Map(group, HttpMethods.Get, pattern, handler);

    public static RouteHandlerBuilder Post(this RouteGroupBuilder group, string pattern, Delegate handler) =>
        Map(group, HttpMethods.Post, pattern, handler);

    public static RouteHandlerBuilder Patch(this RouteGroupBuilder group, string pattern, Delegate handler) =>
        Map(group, HttpMethods.Patch, pattern, handler);

    public static RouteHandlerBuilder Delete(this RouteGroupBuilder group, string pattern, Delegate handler) =>
        Map(group, HttpMethods.Delete, pattern, handler);

    private static RouteHandlerBuilder Map(RouteGroupBuilder group, string method, string pattern, Delegate handler) =>
        RouteHandlerServices.Map(group, pattern, handler, [method], RequestDelegateFactory.InferMetadata, CompileOnFirstCall);

    private static RequestDelegateResult CompileOnFirstCall(
        Delegate handler, RequestDelegateFactoryOptions options, RequestDelegateMetadataResult? inferred)
    {
        var compiled = new Lazy<RequestDelegate>(() => RequestDelegateFactory.Create(handler, options, inferred).RequestDelegate);
        return new RequestDelegateResult(http => compiled.Value(http), inferred!.EndpointMetadata);
    }
}
