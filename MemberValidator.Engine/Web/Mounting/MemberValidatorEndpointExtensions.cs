using MemberValidator.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Microsoft.AspNetCore.Builder;

public static class MemberValidatorEndpointExtensions
{
    /// <summary>Mounts the pages and the JSON API. Conventions added to the result hold for every one of the routes.</summary>
    public static IEndpointConventionBuilder MapMemberValidator(this IEndpointRouteBuilder endpoints, string prefix = "/member-validator")
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        var sets = endpoints.ServiceProvider.GetServices<IEndpointSet>().ToList();
        if (sets.Count == 0)
        {
            throw new InvalidOperationException(
                "MemberValidator's services are missing. Call builder.Services.AddMemberValidator() first.");
        }

        var root = endpoints.MapGroup(prefix);
        var routes = new EngineRoutes(
            root,
            Api: ApiGroup(root).AddEndpointFilter(new ApiGuard(administratorsOnly: false)).ProducesProblem(401).ProducesProblem(403),
            AdministratorApi: ApiGroup(root).AddEndpointFilter(new ApiGuard(administratorsOnly: true))
                .ProducesProblem(401).ProducesProblem(403),
            PublicApi: ApiGroup(root).AllowAnonymous());
        sets.ForEach(set => set.Map(routes));
        return root;
    }

    private static RouteGroupBuilder ApiGroup(RouteGroupBuilder root)
    {
        var api = root.MapGroup("api").WithTags("MemberValidator").DisableCookieRedirect().AddEndpointFilter(ApiProblem.AnswerAsync);
        ((IEndpointConventionBuilder)api).Finally(ApiDescriptions.Complete);
        return api;
    }
}
