using MemberValidator.Validation;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.ApplicationParts;

namespace MemberValidator.Web;

internal sealed class PagesModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddSettings<PageOptions>("Pages");
        services.AddMessages<PageMessages>();

        // MVC's services cannot be built without a web host, and a worker has no use for them.
        if (services.All(service => service.ServiceType != typeof(IWebHostEnvironment)))
            return;

        // The first part that has a view wins, so ours comes after the host's.
        var engine = typeof(PagesModule).Assembly;
        var parts = services.AddMvcCore().AddRazorViewEngine().PartManager.ApplicationParts;
        if (parts.OfType<CompiledRazorAssemblyPart>().All(part => part.Assembly != engine))
            parts.Add(new CompiledRazorAssemblyPart(engine));
    }
}
