using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

[Singleton]
internal sealed class MemberApi : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        routes.Api.MapPost("clients/{clientId:long}/members", CertifyAsync)
            .Describe("Certify", "Adds a member through every rule.").Takes<NewMember>().Produces<MemberJson>(StatusCodes.Status201Created);
        routes.AdministratorApi.MapPost("clients/{clientId:long}/members/manual-override", OverrideAsync)
            .Describe("ManualOverride", "Adds a member past the rules.").Takes<NewOverride>()
            .Produces<MemberJson>(StatusCodes.Status201Created);
        routes.Api.MapGet("clients/{clientId:long}/members", ListAsync)
            .Describe("ListMembers", "Lists a client's members.").Produces<ListPage<MemberJson>>();
        routes.Api.MapGet("members/{id:long}", ShowAsync).Describe("GetMember", "Shows one member.").Produces<MemberJson>();
        routes.AdministratorApi.MapPost("members/{id:long}/recertify", RecertifyAsync)
            .Describe("Recertify", "Checks a member's address again.").Takes<Recertification>().Produces<MemberJson>();
        routes.Api.MapPost("members/{id:long}/unsubscribe", UnsubscribeAsync)
            .Describe("Unsubscribe", "Takes a member off the list.").Produces<MemberJson>();
    }

    private static async Task<IResult> CertifyAsync(
        long clientId, HttpRequest request, ICertifier certifier, ICurrentActor currentActor, IRecordValidator validator,
        CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<NewMember>();
        if (body.Channel is not (null or "admin" or "client"))
        {
            var errors = validator.NewErrors(body);
            errors.Add(nameof(body.Channel), "inclusion", messageKey: "not_a_form_channel");
            return ApiProblem.Refused(errors);
        }

        if (body.Channel == "admin" && !(await currentActor.GetAsync()).IsAdministrator)
            return ApiProblem.Of(StatusCodes.Status403Forbidden, "Only an administrator may use the admin channel.");

        var input = new MemberParams { ClientId = clientId, Email = body.Email, FirstName = body.FirstName, LastName = body.LastName };
        var channel = body.Channel == "client" ? MemberChannel.Client : MemberChannel.Admin;
        return Created(await certifier.CertifyAsync(input, channel, body.Permission == true, cancellationToken));
    }

    private static async Task<IResult> OverrideAsync(
        long clientId, HttpRequest request, IManualOverrider overrider, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<NewOverride>();
        var input = new MemberParams { ClientId = clientId, Email = body.Email, FirstName = body.FirstName, LastName = body.LastName };
        return Created(await overrider.ManualOverrideAsync(input, body.Reason, cancellationToken));
    }

    private static async Task<IResult> ListAsync(
        long clientId, [AsParameters] Paging paging, EngineDatabase database, CancellationToken cancellationToken)
    {
        var db = database.Context;
        return await db.FindRecordAsync<ClientBase>(clientId, cancellationToken) is null
            ? ApiProblem.NotFound()
            : await paging.AnswerAsync(
                db.Query<MemberBase>().Where(member => member.ClientId == clientId), MemberJson.Of, cancellationToken);
    }

    private static async Task<IResult> ShowAsync(
        long id, EngineDatabase database, ICurrentActor currentActor, CancellationToken cancellationToken)
    {
        var member = await database.Context.FindRecordAsync<MemberBase>(id, cancellationToken);
        return Shown(member is not null && (await currentActor.GetAsync()).MayUse(member.ClientId) ? member : null);
    }

    private static async Task<IResult> RecertifyAsync(
        long id, HttpRequest request, EngineDatabase database, IRecertifier recertifier, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<Recertification>();
        var member = await database.Context.FindRecordAsync<MemberBase>(id, cancellationToken);
        return Shown(member is null ? null : (await recertifier.RecertifyAsync(member, body.DateCheck ?? true, cancellationToken)).Member);
    }

    private static async Task<IResult> UnsubscribeAsync(long id, IUnsubscriber unsubscriber, CancellationToken cancellationToken) =>
        Shown(await unsubscriber.UnsubscribeAsync(id, cancellationToken));

    private static IResult Created(Certification result) =>
        result.Succeeded ? ApiJson.Answer(MemberJson.Of(result.Member), StatusCodes.Status201Created) : ApiProblem.Refused(result.Errors);

    private static IResult Shown(MemberBase? member) => member is null ? ApiProblem.NotFound() : ApiJson.Answer(MemberJson.Of(member));

    private sealed record NewMember(
        string? Email, string? FirstName = null, string? LastName = null, string? Channel = null, bool? Permission = null);

    private sealed record NewOverride(string? Email, string? Reason, string? FirstName = null, string? LastName = null);

    private sealed record Recertification(bool? DateCheck = null);
}
