using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>Renders a view with no controller, so that the host's <c>MapControllers()</c> has nothing of ours to find.</summary>
internal sealed class RenderedView(string name, object? model, int status) : IResult
{
    public static string PathOf(string name) => $"/Areas/MemberValidator/Views/{name}.cshtml";

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var action = new ActionContext(httpContext, httpContext.GetRouteData(), new ActionDescriptor());
        var metadata = httpContext.RequestServices.GetRequiredService<IModelMetadataProvider>();
        var data = new ViewDataDictionary(metadata, action.ModelState) { Model = model };
        return new ViewResult { ViewName = PathOf(name), ViewData = data, StatusCode = status }.ExecuteResultAsync(action);
    }
}
