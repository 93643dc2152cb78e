using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Models;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

internal sealed record MemberJson(
    long Id,
    string Email,
    string? FirstName,
    string? LastName,
    [property: JsonConverter(typeof(SnakeCase<MemberStatus>))] MemberStatus Status,
    [property: JsonConverter(typeof(SnakeCase<MemberChannel>))] MemberChannel Channel,
    long ClientId,
    long? ImportId,
    DateTime CreatedAt,
    DateTime UpdatedAt)
{
    /// <summary>The address that was probably meant. Only the answer to an add or an edit looks for one.</summary>
    public string? Suggestion { get; init; }

    public static MemberJson Of(MemberBase member) => new(
        member.Id, member.Email, member.FirstName, member.LastName, member.Status, member.Channel, member.ClientId, member.ImportId,
        member.CreatedAt, member.UpdatedAt);

    public static IResult Answer(MemberBase? member) => member is null ? ApiProblem.NotFound() : ApiJson.Answer(Of(member));

    public static IResult Answer(Certification result, int status) => result.Succeeded
        ? ApiJson.Answer(Of(result.Member) with { Suggestion = result.Suggestion }, status)
        : ApiProblem.Refused(result.Errors, result.Suggestion);
}

internal sealed record AddressBody(string? Email);

internal sealed record PreFlightJson(
    bool Ok, string? Email, IReadOnlyList<string> Codes, IReadOnlyList<string> Messages, string? Suggestion)
{
    public static PreFlightJson Of(PreFlightResult result) => new(
        result.Ok, result.Email, [.. result.Errors.Select(error => error.Code)], [.. result.Errors.Select(error => error.Message)],
        result.Suggestion);
}
