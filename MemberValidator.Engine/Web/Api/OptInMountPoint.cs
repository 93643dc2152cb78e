using MemberValidator.OptIn;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Web;

/// <summary>Reads the mount's path off the app's routes, which also have the prefix of any group that the host mounted it in.</summary>
[Singleton]
internal sealed partial class OptInMountPoint(IServiceProvider services, ILogger<OptInMountPoint> logger) : IMountPoint, IEndpointSet
{
    private const string Signups = $"/api/{OptInApi.SignupsRoute}";
    private bool _isMapped;

    public void Map(EngineRoutes routes) => _isMapped = true;

    public string? FindPath()
    {
        if (!_isMapped)
            return null;

        var patterns = services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Select(endpoint => $"/{endpoint.RoutePattern.RawText?.TrimStart('/')}").ToList();
        var path = patterns.Find(pattern => pattern.EndsWith(Signups, StringComparison.Ordinal))?[..^Signups.Length];
        if (path is null || path.Contains('{', StringComparison.Ordinal))
        {
            throw new InvalidOperationException(
                "Links need the path of MemberValidator's mount, which is unknown before the app starts or if it has a route parameter. " +
                "Set MemberValidator:PagesPath.");
        }

        if (!patterns.Exists(pattern => pattern.StartsWith($"{path}/confirm/", StringComparison.OrdinalIgnoreCase)))
            LogNoPages(path);
        return path;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Links in mail lead to {Path}/confirm, which this app does not serve. " +
        "Set MemberValidator:PublicUrl and MemberValidator:PagesPath to an app that does, or switch the pages on.")]
    private partial void LogNoPages(string path);
}
