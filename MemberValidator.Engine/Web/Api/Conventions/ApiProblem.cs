using MemberValidator.Validation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;

namespace MemberValidator.Web;

/// <summary>The API's answers to what it will not do.</summary>
internal static class ApiProblem
{
    private const string ContentType = "application/problem+json";

    public static IResult Of(int status, string detail) => Results.Json(
        new ProblemDetails { Status = status, Title = ReasonPhrases.GetReasonPhrase(status), Detail = detail }, ApiJson.Options,
        ContentType, status);

    /// <summary>The same for an id that does not exist as for one that is another client's.</summary>
    public static IResult NotFound() => Of(StatusCodes.Status404NotFound, "There is nothing with that id.");

    /// <summary>A 422, or a 404 if what is wrong is the client in the route.</summary>
    public static IResult Refused(ValidationErrors errors, string? suggestion = null) =>
        errors.OfKind(nameof(MemberParams.ClientId), "required") ? NotFound() : Invalid(errors, suggestion);

    /// <summary>A 422 whatever is wrong, for a route whose client is in the body.</summary>
    public static IResult Invalid(ValidationErrors errors, string? suggestion = null)
    {
        var problem = errors.ToProblemDetails();
        var refusal = new RefusalProblem(
            problem.Title, StatusCodes.Status422UnprocessableEntity, problem.Errors, errors.ByField(error => error.Code), suggestion);
        return Results.Json(refusal, ApiJson.Options, ContentType, refusal.Status);
    }

    /// <summary>Describes the 422 for OpenAPI.</summary>
    public static RouteHandlerBuilder MayRefuse(this RouteHandlerBuilder route) =>
        route.Produces<RefusalProblem>(StatusCodes.Status422UnprocessableEntity, ContentType);

    /// <summary>A filter that lets a route throw for an unreadable request or an invalid record.</summary>
    public static async ValueTask<object?> AnswerAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (BadHttpRequestException unreadable)
        {
            return Of(unreadable.StatusCode, unreadable.Message);
        }
        catch (RecordInvalidException refused)
        {
            return Refused(refused.Errors);
        }
    }
}

/// <summary>A 422 problem document: the messages and the codes by field, and the address that was probably meant.</summary>
internal sealed record RefusalProblem(
    string? Title, int Status, IDictionary<string, string[]> Errors, IDictionary<string, string[]> Codes, string? Suggestion);
