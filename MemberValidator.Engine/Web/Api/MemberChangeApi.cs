using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The routes that do something to stored members.</summary>
[Singleton]
internal sealed class MemberChangeApi : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        routes.Api.Patch("members/{id:long}", EditAsync)
            .Describe("EditMember", "Changes a member's names or address.").Takes<MemberPatch>().Produces<MemberJson>();
        routes.Api.Delete("members/{id:long}", (long id, MemberActions actions, CancellationToken token) =>
                ActAsync(actions, MemberAction.Delete, id, Results.NoContent(), token))
            .Describe("DeleteMember", "Deletes a member. An opt-out outlasts it.").Produces(StatusCodes.Status204NoContent).MayRefuse();
        routes.Api.Post("members/{id:long}/resend-confirmation", (long id, MemberActions actions, CancellationToken token) =>
                ActAsync(actions, MemberAction.ResendConfirmation, id, Results.Accepted(), token))
            .Describe("ResendConfirmation", "Mails a pending member a new link.").Produces(StatusCodes.Status202Accepted).MayRefuse();
        routes.AdministratorApi.Post("members/{id:long}/recertify", RecertifyAsync)
            .Describe("Recertify", "Checks a member's address again.").Takes<Recertification>().Produces<MemberJson>();
        routes.Api.Post("members/{id:long}/unsubscribe", UnsubscribeAsync)
            .Describe("Unsubscribe", "Takes a member off the list.").Produces<MemberJson>();
        routes.Api.Post("members/actions", ActOnSeveralAsync)
            .Describe("ActOnMembers", "Does one thing to each of up to 100 members.").Takes<Selection>().Produces<SelectionResults>();
    }

    private static async Task<IResult> EditAsync(
        long id, HttpRequest request, EngineDatabase database, MemberEditor editor, ICurrentActor currentActor,
        CancellationToken cancellationToken)
    {
        if (await database.Context.FindOwnMemberAsync(id, await currentActor.GetAsync(), cancellationToken) is not { } member)
            return ApiProblem.NotFound();

        var patch = await request.ReadPatchAsync(new MemberPatch(member.Email, member.FirstName, member.LastName));
        var edit = new MemberEdit(patch.Email ?? member.Email, patch.FirstName, patch.LastName, patch.Permission == true);
        return MemberJson.Answer(await editor.EditAsync(member, edit, cancellationToken), StatusCodes.Status200OK);
    }

    private static async Task<IResult> ActAsync(
        MemberActions actions, MemberAction action, long id, IResult done, CancellationToken token) =>
        await actions.RunAsync(action, id, token) switch
        {
            null => ApiProblem.NotFound(),
            { IsEmpty: true } => done,
            var errors => ApiProblem.Refused(errors),
        };

    private static async Task<IResult> RecertifyAsync(
        long id, HttpRequest request, EngineDatabase database, IRecertifier recertifier, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<Recertification>();
        var member = await database.Context.FindRecordAsync<MemberBase>(id, cancellationToken);
        return MemberJson.Answer(
            member is null ? null : (await recertifier.RecertifyAsync(member, body.DateCheck ?? true, cancellationToken)).Member);
    }

    private static async Task<IResult> UnsubscribeAsync(long id, IUnsubscriber unsubscriber, CancellationToken cancellationToken) =>
        MemberJson.Answer(await unsubscriber.UnsubscribeAsync(id, cancellationToken));

    private static async Task<IResult> ActOnSeveralAsync(
        HttpRequest request, MemberActions actions, IRecordValidator validator, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<Selection>();
        var errors = validator.NewErrors(body);
        if (body.Ids is null)
            errors.Add(nameof(body.Ids), "blank");
        else if (body.Ids.Count > MemberActions.MaxMembers)
            errors.Add(nameof(body.Ids), "too_many", values: new Dictionary<string, object?> { ["count"] = MemberActions.MaxMembers });
        if (body.Action is null)
            errors.Add(nameof(body.Action), "blank");
        if (!errors.IsEmpty)
            return ApiProblem.Refused(errors);

        var results = new List<SelectionResult>();
        foreach (var id in body.Ids!.Distinct())
        {
            var refusal = await actions.RunAsync(body.Action!.Value, id, cancellationToken);
            results.Add(new(id, refusal is { IsEmpty: true }, refusal is null ? ["not_found"] : [.. refusal.Select(error => error.Code)]));
        }

        return ApiJson.Answer(new SelectionResults(results));
    }

    private sealed record MemberPatch(string? Email = null, string? FirstName = null, string? LastName = null, bool? Permission = null);

    private sealed record Recertification(bool? DateCheck = null);

    private sealed record Selection(
        IReadOnlyList<long>? Ids, [property: JsonConverter(typeof(SnakeCase<MemberAction>))] MemberAction? Action);

    private sealed record SelectionResult(long Id, bool Done, IReadOnlyList<string> Codes);

    private sealed record SelectionResults(IReadOnlyList<SelectionResult> Results);
}
