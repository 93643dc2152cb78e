using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.Razor;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>Looks for the host's layout as Razor will for each page, so that a wrong name stops the start and not every page.</summary>
[Singleton]
internal sealed class LayoutCheck(IOptions<PageOptions> options) : IStartUpCheck
{
    public Task CheckAsync(IServiceProvider scope)
    {
        if (options.Value is not { Enabled: true, HasHostLayout: true, Layout: { } layout }
            || scope.GetService<IRazorViewEngine>() is not { } views || DependsOnTheRequest(scope))
        {
            return Task.CompletedTask;
        }

        var byPath = views.GetPage(RenderedView.PathOf("Shared/_InHostLayout"), layout);
        var request = new ActionContext(new DefaultHttpContext { RequestServices = scope }, new RouteData(), new ActionDescriptor());
        if (byPath.Page is null && views.FindPage(request, layout) is { Page: null } byName)
        {
            var searched = string.Join(", ", (byPath.SearchedLocations ?? []).Concat(byName.SearchedLocations ?? []));
            throw new InvalidOperationException(
                $"There is no layout named '{layout}'. Give UseLayout(), or MemberValidator:Pages:Layout, the name or the path of one. "
                + $"These were searched: {searched}.");
        }

        return Task.CompletedTask;
    }

    // An expander of the host's own may choose a folder for each request, by its tenant or theme.
    private static bool DependsOnTheRequest(IServiceProvider scope) =>
        scope.GetRequiredService<IOptions<RazorViewEngineOptions>>().Value.ViewLocationExpanders
            .Any(expander => expander.GetType().Namespace?.StartsWith("Microsoft.AspNetCore.", StringComparison.Ordinal) != true);
}
