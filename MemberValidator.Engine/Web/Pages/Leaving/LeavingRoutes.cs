using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>The pages about ways off a list.</summary>
[Singleton]
internal sealed class LeavingRoutes(IOptions<PageOptions> options) : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        if (!options.Value.Enabled)
            return;

        // A mailbox provider posts for thousands of people from one address, so a host's own limiter must let these by.
        new PageGroup<UnsubscribePages>(routes.Root.MapGroup("").DisableRateLimiting(), PageAccess.Public)
            .Form("Leave", "unsubscribe/{token}", pages => pages.ShowAsync(), pages => pages.UnsubscribeAsync());
        new PageGroup<ListHealthPages>(routes.Root, PageAccess.Admitted)
            .Get("ClientHealth", "clients/{clientId:long}/health", pages => pages.ShowAsync());
        new PageGroup<PersonPages>(routes.Root, PageAccess.Administrator)
            .Form("People", "people", pages => pages.FormAsync(), pages => pages.FindAsync())
            .Post("People.Export", "people/export", pages => pages.ExportAsync())
            .Post("People.Erase", "people/erase", pages => pages.EraseAsync());
    }
}
