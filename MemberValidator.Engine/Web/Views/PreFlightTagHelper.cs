using MemberValidator.Validation;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace MemberValidator.Web;

/// <summary>
/// Makes an input check its address as it is typed, and offer "Did you mean ...?":
/// <c>&lt;input asp-for="Email" pre-flight-client="@Model.ClientId"&gt;</c>. Unless the pages are mounted, it stays a plain input.
/// </summary>
[HtmlTargetElement("input", Attributes = "pre-flight-client", TagStructure = TagStructure.WithoutEndTag)]
[HtmlTargetElement("input", Attributes = "pre-flight-url", TagStructure = TagStructure.WithoutEndTag)]
public sealed class PreFlightTagHelper(IEngineText text, ICurrentActor currentActor) : TagHelper
{
    /// <summary>The client whose rules apply. Someone who may not use that client is told only what the public may learn.</summary>
    [HtmlAttributeName("pre-flight-client")]
    public long? ClientId { get; set; }

    /// <summary>Another route to ask, which takes and answers the JSON of the API's pre-flight.</summary>
    [HtmlAttributeName("pre-flight-url")]
    public string? Url { get; set; }

    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext ViewContext { get; set; } = null!;

    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        var http = ViewContext.HttpContext;
        var url = Url;
        if (url is null && ClientId is { } clientId)
        {
            var route = (await currentActor.GetAsync()).MayUse(clientId) ? "Api.PreFlight" : "Api.PublicPreFlight";
            url = http.FindLinkTo(route, new { clientId });
        }

        if (url is null || http.FindAsset("pre-flight.js") is not { } script)
            return;

        output.Attributes.SetAttribute("data-mv-pre-flight", url);
        output.PostElement.AppendHtml(Element(
            "span",
            ("class", "mv-hint"),
            ("role", "status"),
            ("data-subject", text.PropertyName(typeof(MemberParams), nameof(MemberParams.Email))),
            ("data-ok", text["pages.hint.ok"]),
            ("data-suggest", text["pages.hint.suggest"])));

        if (!http.Items.TryAdd(typeof(PreFlightTagHelper), null))
            return;
        var style = Element("link", ("rel", "stylesheet"), ("href", http.FindAsset("pre-flight.css")));
        output.PostElement.AppendHtml(style.RenderStartTag()).AppendHtml(Element("script", ("type", "module"), ("src", script)));
    }

    private static TagBuilder Element(string name, params (string Name, string? Value)[] attributes)
    {
        var element = new TagBuilder(name);
        foreach (var attribute in attributes)
            element.Attributes.Add(attribute.Name, attribute.Value);
        return element;
    }
}
