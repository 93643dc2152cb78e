using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Models;

namespace MemberValidator.Web;

internal sealed record MemberJson(
    long Id,
    string Email,
    string? FirstName,
    string? LastName,
    [property: JsonConverter(typeof(SnakeCase<MemberStatus>))] MemberStatus Status,
    [property: JsonConverter(typeof(SnakeCase<MemberChannel>))] MemberChannel Channel)
{
    public static MemberJson Of(MemberBase member) =>
        new(member.Id, member.Email, member.FirstName, member.LastName, member.Status, member.Channel);
}

internal sealed record AddressBody(string? Email);

internal sealed record PreFlightJson(
    bool Ok, string? Email, IReadOnlyList<string> Codes, IReadOnlyList<string> Messages, string? Suggestion)
{
    public static PreFlightJson Of(PreFlightResult result) => new(
        result.Ok, result.Email, [.. result.Errors.Select(error => error.Code)], [.. result.Errors.Select(error => error.Message)],
        result.Suggestion);
}
