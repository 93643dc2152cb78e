using System.Globalization;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>One request for a page: what was asked and by whom, and the ways to answer.</summary>
[Scoped]
internal sealed class PageRequest(IHttpContextAccessor requests, EngineDatabase database, IEngineText text)
{
    public HttpContext Http => requests.HttpContext ?? throw new InvalidOperationException("A page needs a request.");

    public DbContext Db => database.Context;

    public IEngineText Text => text;

    public CancellationToken Aborted => Http.RequestAborted;

    /// <summary>On a public page it is the visitor, whoever is signed in.</summary>
    public Actor Actor { get; set; } = Actor.Visitor;

    /// <summary>The client that the page is about. The gate sets it for a route with a <c>{clientId}</c>.</summary>
    public ClientBase? Client { get; set; }

    public FormState Form { get; } = new();

    public long RouteId(string name = "id") => long.Parse(RouteText(name), CultureInfo.InvariantCulture);

    public string RouteText(string name) => Http.GetRouteValue(name) as string ?? "";

    /// <summary>A value of the query string, no longer than an address and with nothing that a database would refuse.</summary>
    public string Query(string name) => string.Concat(
        (Http.Request.Query[name].FirstOrDefault() ?? "").EnumerateRunes()
            .Where(rune => !System.Text.Rune.IsControl(rune)).Take(Lengths.Address)).Trim();

    /// <summary>The record in the route, and its client, if the actor may use that client.</summary>
    public async Task<T?> FindOwnAsync<T>(Func<T, long> clientOf)
        where T : EngineRecord
    {
        if (await Db.FindRecordAsync<T>(RouteId(), Aborted) is not { } record || !Actor.MayUse(clientOf(record)))
            return null;
        Client = await Db.FindRecordAsync<ClientBase>(clientOf(record), Aborted);
        return Client is null ? null : record;
    }

    /// <summary>Answers for the member in the route, if the actor may use it.</summary>
    public async Task<IResult> WithMemberAsync(Func<MemberBase, Task<IResult>> answer) =>
        await FindOwnAsync<MemberBase>(member => member.ClientId) is { } found ? await answer(found) : NotFound();

    /// <summary>A form with errors is a 422 unless another status is given.</summary>
    public IResult View(string name, object? model = null, int? status = null) =>
        new RenderedView(
            name, model, status ?? (Form.Errors.Count > 0 ? StatusCodes.Status422UnprocessableEntity : StatusCodes.Status200OK));

    /// <summary>A page that says only why there is nothing else to show.</summary>
    public IResult Problem(int status, string reason) => View("Shared/Problem", reason, status);

    /// <summary>The same for what does not exist as for what is another client's.</summary>
    public IResult NotFound() => Problem(StatusCodes.Status404NotFound, "not_found");

    public IResult Redirect(string route, object? values = null) => Results.Redirect(Http.LinkTo(route, values));
}
