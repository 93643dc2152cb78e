using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Members.Sweeping;
using MemberValidator.Models;
using MemberValidator.People;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>An administrator's checks on the lists: the standing check, a recheck of one list, and who was refused lately.</summary>
[Singleton]
internal sealed class CheckApi : IEndpointSet
{
    private const string Recheck = "clients/{clientId:long}/recheck";

    public void Map(EngineRoutes routes)
    {
        var api = routes.AdministratorApi;
        api.Post("standing-checks", StartStandingCheckAsync)
            .Describe("StartStandingCheck", "Holds every active member to the stored suppressions, traps and verdicts, as a job.")
            .Produces<CheckJson>(StatusCodes.Status202Accepted);
        api.Get("standing-checks", ([AsParameters] Paging paging, StandingChecks checks, CancellationToken token) =>
                paging.AnswerAsync(checks.All, CheckJson.Of, token))
            .Describe("ListStandingChecks", "Lists the standing checks.").Produces<ListPage<CheckJson>>();
        api.Get("standing-checks/findings", ([AsParameters] Paging paging, StandingChecks checks, CancellationToken token) =>
                paging.AnswerAsync(checks.Findings, FindingJson.Of, token))
            .Describe("ListStandingFindings", "Lists the members that those checks took off.").Produces<ListPage<FindingJson>>();

        api.Get(Recheck, (long clientId, HttpContext http) =>
                RecheckAsync(http, clientId, StatusCodes.Status200OK, (_, _) => Task.CompletedTask))
            .Describe("GetRecheck", "Says how many paid calls a recheck would make, and how far the latest has come.")
            .Produces<RecheckJson>();
        api.Post(Recheck, (long clientId, HttpContext http) =>
                RecheckAsync(http, clientId, StatusCodes.Status202Accepted, (rechecks, token) => rechecks.StartAsync(clientId, token)))
            .Describe("StartRecheck", "Puts a whole list to the verifier again, as a job.")
            .Produces<RecheckJson>(StatusCodes.Status202Accepted);
        api.Post($"{Recheck}/cancel", (long clientId, HttpContext http) =>
                RecheckAsync(http, clientId, StatusCodes.Status200OK, (rechecks, token) => rechecks.CancelAsync(clientId, token)))
            .Describe("CancelRecheck", "Stops a recheck after the batch in hand.").Produces<RecheckJson>();

        api.Get("refusals", ListRefusalsAsync)
            .Describe("ListRefusals", "Lists who was refused lately, and why.").Produces<ListPage<RefusalJson>>();
    }

    private static async Task<IResult> StartStandingCheckAsync(StandingChecks checks, CancellationToken cancellationToken) =>
        ApiJson.Answer(CheckJson.Of(await checks.StartAsync(cancellationToken)), StatusCodes.Status202Accepted);

    private static async Task<IResult> RecheckAsync(
        HttpContext http, long clientId, int status, Func<Rechecks, CancellationToken, Task> act)
    {
        var (services, aborted) = (http.RequestServices, http.RequestAborted);
        if (await services.GetRequiredService<EngineDatabase>().Context.FindRecordAsync<ClientBase>(clientId, aborted) is null)
            return ApiProblem.NotFound();
        var rechecks = services.GetRequiredService<Rechecks>();
        await act(rechecks, aborted);
        var state = await rechecks.StateOfAsync(clientId, aborted);
        return ApiJson.Answer(
            new RecheckJson(state.Members, state.PaidCalls, state.Latest is null ? null : CheckJson.Of(state.Latest)), status);
    }

    private static async Task<IResult> ListRefusalsAsync(
        [AsParameters] Paging paging, [AsParameters] RefusalQuery query, RefusalLog log, CancellationToken cancellationToken)
    {
        var attempts = await log.RecentAsync(
            QueryValues.Text(query.Email, "email") is { } typed ? SearchText.AsStored(typed) : null,
            QueryValues.Number(query.ClientId, "clientId", least: 0), QueryValues.Choice<MemberChannel>(query.Channel, "channel"),
            cancellationToken);
        return await paging.AnswerAsync(attempts, RefusalJson.Of, cancellationToken);
    }

    private readonly record struct RefusalQuery(
        string? Email, [property: DescribedAs<long>] string? ClientId, [property: DescribedAs<ChannelFilter>] string? Channel);

    private sealed record RefusalJson(
        long Id, DateTime At, long ClientId, [property: JsonConverter(typeof(SnakeCase<MemberChannel>))] MemberChannel Channel,
        string? Email, string Code)
    {
        public static RefusalJson Of(RefusedAttempt it) => new(it.Id, it.CreatedAt, it.ClientId, it.Channel, it.Email, it.Code);
    }

    private sealed record RecheckJson(long Members, long PaidCalls, CheckJson? Latest);

    private sealed record CheckJson(
        long Id, string Status, string RequestedBy, DateTime RequestedAt, DateTime? FinishedAt, long Checked, long Changed, long Failed)
    {
        public static CheckJson Of(ListCheck check) => new(
            check.Id, check.Status.Code(), check.RequestedBy, check.CreatedAt, check.FinishedAt, check.Checked, check.Changed,
            check.Failed);
    }

    private sealed record FindingJson(
        long MemberId, DateTime At, [property: JsonConverter(typeof(SnakeCase<MemberStatus>))] MemberStatus Status, string Reason)
    {
        public static FindingJson Of(StatusChange step) => new(step.MemberId, step.CreatedAt, step.Status, step.Reason);
    }
}
