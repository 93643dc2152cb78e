using MemberValidator.Validation;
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
    public static IResult Refused(ValidationErrors errors) => errors.OfKind(nameof(MemberParams.ClientId), "required")
        ? NotFound()
        : Results.Json(errors.ToProblemDetails(), ApiJson.Options, ContentType, StatusCodes.Status422UnprocessableEntity);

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
