using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>Some of the engine's routes. Mark the class [Singleton], and <c>MapMemberValidator()</c> maps it.</summary>
internal interface IEndpointSet
{
    void Map(EngineRoutes routes);
}

/// <summary>The groups that routes join.</summary>
/// <param name="Root">The mount itself, with no checks.</param>
/// <param name="Api">
/// For administrators and clients' users. A route with a <c>{clientId}</c> answers 404 for a client that is not theirs.
/// </param>
/// <param name="AdministratorApi">For administrators only.</param>
/// <param name="PublicApi">For anyone.</param>
internal sealed record EngineRoutes(
    RouteGroupBuilder Root, RouteGroupBuilder Api, RouteGroupBuilder AdministratorApi, RouteGroupBuilder PublicApi)
{
    /// <summary>Route names are global to the host, so ours have a prefix.</summary>
    public static string Name(string route) => $"MemberValidator.{route}";
}
