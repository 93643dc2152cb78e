using System.Globalization;
using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Razor;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>The base of the engine's views, and of a host's replacements for them.</summary>
public abstract class EngineView<TModel> : RazorPage<TModel>
{
    protected Actor Actor => Page.Actor;

    /// <summary>The client that the page is about, if it is about one.</summary>
    protected ClientBase? Client => Page.Client;

    protected FormState Form => Page.Form;

    /// <summary>The name of the route being shown, as <see cref="Link"/> takes it.</summary>
    protected string Route => Context.GetEndpoint()?.Metadata.GetMetadata<PageRoute>()?.Name.Split('.')[0] ?? "";

    /// <summary>What the form before this page did.</summary>
    protected string? Notice => FormValues.Choice<SuccessNotice>(Page.Query("done")) is { } done ? T($"done.{done.Code()}") : null;

    protected string? HostLayout =>
        Context.RequestServices.GetRequiredService<IOptions<PageOptions>>().Value is { HasHostLayout: true } options
            ? options.Layout
            : null;

    protected string? Title
    {
        get => ViewData["Title"] as string;
        set => ViewData["Title"] = value;
    }

    private PageRequest Page => field ??= Context.RequestServices.GetRequiredService<PageRequest>();

    /// <summary>The text of <c>pages.{key}</c>.</summary>
    protected string T(string key, params (string Name, object? Value)[] values) => Page.Text.Format($"pages.{key}", values);

    /// <summary>The name of a status, channel, verdict or other choice.</summary>
    protected string T(Enum value) => Page.Text.NameOf(value);

    /// <summary>Why addresses were refused, in a few words. A host's own code with no text is shown as it is.</summary>
    protected string Reason(string code) => T($"reason.{code}") is var text && text != $"pages.reason.{code}" ? text : code;

    protected string Link(string route, object? values = null) => Context.LinkTo(route, values);

    protected string? Asset(string file) => Context.FindAsset(file);

    /// <summary>A stored address or domain, with the domain in Unicode.</summary>
    protected string Address(string stored) =>
        stored.Contains('@') ? AddressParser.ToDisplay(stored) : AddressParser.ToDisplay($"a@{stored}")[2..];

    protected string Number(long number) => number.ToString("N0", CultureInfo.CurrentCulture);

    protected IHtmlContent Time(DateTime utc, bool dateOnly = false)
    {
        var time = new TagBuilder("time") { Attributes = { ["datetime"] = utc.ToString("s", CultureInfo.InvariantCulture) + "Z" } };
        time.InnerHtml.Append(utc.ToString(dateOnly ? "d MMM yyyy" : "d MMM yyyy, HH:mm 'UTC'", CultureInfo.CurrentCulture));
        return time;
    }

    protected IHtmlContent Badge(Enum value)
    {
        var badge = new TagBuilder("span") { Attributes = { ["class"] = $"mv-badge mv-badge-{value.Code()}" } };
        badge.InnerHtml.Append(T(value));
        return badge;
    }

    /// <summary>Renders <c>Shared/_{name}</c>.</summary>
    protected Task<IHtmlContent> Part(string name, object? model = null)
    {
        var html = Context.RequestServices.GetRequiredService<IHtmlHelper>();
        ((IViewContextAware)html).Contextualize(ViewContext);

        // With no model of its own, a partial would be handed the page's.
        var data = new ViewDataDictionary<object?>(ViewContext.ViewData, model);
        return html.PartialAsync(RenderedView.PathOf($"Shared/_{name}"), model, data);
    }

    protected Task<IHtmlContent> Field(FormField field) => Part("Field", field);
}
