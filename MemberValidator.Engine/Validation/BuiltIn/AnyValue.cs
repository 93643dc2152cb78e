using System.Collections;
using System.Globalization;

namespace MemberValidator.Validation;

/// <summary>Ruby's view of a value, whatever its type.</summary>
internal static class AnyValue
{
    public static bool IsBlank(object? value) => value switch
    {
        null or false => true,
        string text => string.IsNullOrWhiteSpace(text),
        ICollection items => items.Count == 0,
        IEnumerable items => !items.Cast<object?>().Any(),
        _ => false,
    };

    /// <summary>Code points for text, as Ruby counts; items for a list.</summary>
    public static int LengthOf(object? value) => value switch
    {
        string text => text.AsSpan().ContainsAnyInRange('\uD800', '\uDBFF') ? text.EnumerateRunes().Count() : text.Length,
        ICollection items => items.Count,
        IEnumerable items => items.Cast<object?>().Count(),
        _ => LengthOf(TextOf(value)),
    };

    public static string TextOf(object? value) =>
        value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public static string LowerAscii(string text) => string.Concat(text.Select(c => char.IsAsciiLetterUpper(c) ? (char)(c | 0x20) : c));

    /// <summary>Numbers are equal by value, whatever their types.</summary>
    public static bool AreEqual(object? left, object? right) =>
        Equals(left, right) || (AsDecimal(left) is { } number && number == AsDecimal(right));

    public static decimal? AsDecimal(object? value) => value switch
    {
        sbyte or byte or short or ushort or int or uint or long or ulong or decimal or (float and > -7e28f and < 7e28f)
            or (double and > -7e28 and < 7e28) => Convert.ToDecimal(value, CultureInfo.InvariantCulture),
        _ => null,
    };
}
