using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using MemberValidator.Addresses;

namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>
    /// Refuses, as <c>invalid</c>, text that does not match <paramref name="with"/> or does match <paramref name="without"/>.
    /// As in Ruby, <c>\d</c>, <c>\w</c> and <c>\s</c> mean ASCII. A match that takes over a second is a refusal.
    /// </summary>
    public PropertyRules<T, TValue> Format(
        [StringSyntax(StringSyntaxAttribute.Regex)] string? with = null,
        [StringSyntax(StringSyntaxAttribute.Regex)] string? without = null,
        bool multiline = false)
    {
        var options = RegexOptions.ECMAScript | RegexOptions.CultureInvariant | (multiline ? RegexOptions.Multiline : RegexOptions.None);
        return Format(Parse(with), Parse(without), multiline);

        Regex? Parse(string? pattern) => pattern is null ? null : new(pattern, options, TimeSpan.FromSeconds(1));
    }

    /// <summary>The same, with an expression that has its own options and time limit.</summary>
    public PropertyRules<T, TValue> Format(Regex? with = null, Regex? without = null, bool multiline = false)
    {
        var pattern = (with, without) switch
        {
            ({ } only, null) => only,
            (null, { } only) => only,
            _ => throw new ArgumentException($"Format() of {PropertyNames} needs either with or without, and not both."),
        };
        if (!multiline && HasLineAnchor(pattern))
        {
            throw new ArgumentException(
                $@"The format of {PropertyNames}, {pattern}, lets a line break through. Use \A and \z, or pass multiline: true.");
        }

        return Refuse(
            "format", "invalid", (_, value) => Matches(pattern, value) != (with is not null), ("with", with), ("without", without));
    }

    /// <summary>Refuses what is not one bare email address as <c>invalid</c>, saying what is wrong, and nothing as <c>blank</c>.</summary>
    public PropertyRules<T, TValue> Email(bool allowUnicodeLocalPart = false) => Add("email", (value, context) =>
    {
        var text = AnyValue.TextOf(value);
        var fault = AddressParser.Parse(text, allowUnicodeLocalPart).Fault;
        if (fault == AddressFault.Blank) context.Fail("blank");
        else if (fault != AddressFault.None) context.Fail("invalid", fault.MessageKey(), []);
        // The parser sees through a name or padding, but a rule changes nothing, so they would be saved.
        else if (Wrapping.Remove(Characters.Trim(text)).Length != text.Length) context.Fail("invalid", "not_bare_address", []);
    });

    private static bool HasLineAnchor(Regex pattern) => pattern.ToString() switch
    {
        ['^', ..] when pattern.Options.HasFlag(RegexOptions.Multiline) => true,
        [.., not '\\', '$'] => true,
        _ => false,
    };

    private static bool? Matches(Regex pattern, TValue value)
    {
        try
        {
            return pattern.IsMatch(AnyValue.TextOf(value));
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }
}
