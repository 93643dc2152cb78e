using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The routes about addresses that add no member.</summary>
[Singleton]
internal sealed class AddressApi : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        routes.Api.Post("clients/{clientId:long}/pre-flight", PreFlightAsync)
            .Describe("PreFlight", "Runs the rules that need no network, and writes nothing.").Takes<PreFlightBody>()
            .Produces<PreFlightJson>();
        routes.AdministratorApi.Post("spot-check", SpotCheckAsync)
            .Describe("SpotCheck", "Gives the verifier's view of one address.").Takes<AddressBody>().Produces<SpotCheckJson>();
        routes.AdministratorApi.Post("spam-traps", ReportTrapsAsync)
            .Describe("ReportSpamTraps", "Records up to 10,000 spam traps.").Takes<SpamTrapReport>()
            .Produces(StatusCodes.Status204NoContent);
    }

    private static async Task<IResult> PreFlightAsync(
        long clientId, HttpRequest request, PreFlighter preFlighter, ICurrentActor currentActor, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<PreFlightBody>();
        var audience = body.Channel == "client" ? Audience.Client : Disclosure.AudienceOf(await currentActor.GetAsync());
        var result = await preFlighter.PreFlightAsync(body.Email, clientId, audience, cancellationToken);
        return result.Errors.Includes(nameof(MemberParams.ClientId)) ? ApiProblem.NotFound() : ApiJson.Answer(PreFlightJson.Of(result));
    }

    private static async Task<IResult> SpotCheckAsync(HttpRequest request, ISpotChecker spotChecker, CancellationToken cancellationToken)
    {
        var result = await spotChecker.SpotCheckAsync((await request.ReadAsync<AddressBody>()).Email, cancellationToken);
        return result is { Email: { } email, RuleErrors: { } rules }
            ? ApiJson.Answer(new SpotCheckJson(
                email, result.Verdict, result.Suggestion, [.. rules.Select(error => error.Code)],
                [.. rules.Select(error => error.Message)]))
            : ApiProblem.Refused(result.Errors, result.Suggestion);
    }

    private static async Task<IResult> ReportTrapsAsync(HttpRequest request, SpamTrapReporter reporter, CancellationToken cancellationToken)
    {
        var errors = await reporter.ReportAsync(await request.ReadAsync<SpamTrapReport>(ApiJson.MaxReportBytes), cancellationToken);
        return errors.IsEmpty ? Results.NoContent() : ApiProblem.Refused(errors);
    }

    private sealed record PreFlightBody(string? Email, string? Channel = null);

    private sealed record SpotCheckJson(
        string Email, [property: JsonConverter(typeof(SnakeCase<Verdict>))] Verdict Verdict, string? Suggestion,
        IReadOnlyList<string> Codes, IReadOnlyList<string> Messages);
}
