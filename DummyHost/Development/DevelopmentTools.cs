using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.Extensions.FileProviders;

namespace DummyHost;

public static class DevelopmentTools
{
    /// <summary>In Development, compiles views as they are edited. Anywhere else, takes away <see cref="DevelopmentController"/>.</summary>
    public static void AddDevelopmentTools(this IMvcBuilder mvc, WebApplicationBuilder builder)
    {
        if (!builder.Environment.IsDevelopment())
        {
            mvc.AddMvcOptions(options => options.Conventions.Add(new WithoutDevelopmentController()));
            return;
        }

        var source = builder.Configuration["DummyHost:EngineSource"] ?? "../MemberValidator.Engine";
        var engine = Path.GetFullPath(source, builder.Environment.ContentRootPath);
        if (!Directory.Exists(engine))
            return;

#pragma warning disable ASPDEPR003 // Deprecated in favour of hot reload, which needs dotnet watch or an IDE.
        mvc.AddRazorRuntimeCompilation(options => options.FileProviders.Add(new PhysicalFileProvider(engine)));
#pragma warning restore ASPDEPR003
    }

    private sealed class WithoutDevelopmentController : IApplicationModelConvention
    {
        public void Apply(ApplicationModel application) =>
            application.Controllers.Remove(
                application.Controllers.Single(controller => controller.ControllerType == typeof(DevelopmentController)));
    }
}
