using MemberValidator.Models;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>Reads a query string's values, so that a bad one gets a problem document that names it. A missing one is null.</summary>
internal static class QueryValues
{
    public static long? Number(string? text, string name, int least) =>
        string.IsNullOrEmpty(text) ? null
        : FormValues.Id(text) is { } value && value >= least ? value
        : throw new BadHttpRequestException($"'{name}' must be a whole number from {least} up.");

    public static string? Text(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null
        : text.Length <= Lengths.Sentence && !text.Trim().Any(char.IsControl) ? text.Trim()
        : throw new BadHttpRequestException($"'{name}' must be at most {Lengths.Sentence} characters, with no control characters.");

    public static bool? Flag(string? text, string name) =>
        string.IsNullOrEmpty(text) ? null
        : bool.TryParse(text, out var value) ? value
        : throw new BadHttpRequestException($"'{name}' must be true or false.");

    public static T? Choice<T>(string? text, string name)
        where T : struct, Enum => string.IsNullOrEmpty(text)
        ? null
        : FormValues.Choice<T>(text) ?? throw new BadHttpRequestException(
            $"'{name}' must be one of {string.Join(", ", Enum.GetValues<T>().Select(value => value.Code()))}.");
}
