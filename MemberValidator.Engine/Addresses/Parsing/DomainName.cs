using System.Text;

namespace MemberValidator.Addresses;

/// <summary>The part after the @: two or more labels, the last of them not a number.</summary>
internal static class DomainName
{
    public const int MaxLabelLength = 63;
    private const int MaxLength = AddressParser.MaxLength - 2;

    // Joiners and middle dots that some scripts spell with, and the dots of East Asian keyboards.
    private const string InternationalMarks = "\u200C\u200D\u00B7\u30FB\u3002\uFF0E\uFF61";

    public static AddressFault Normalize(ReadOnlySpan<char> text, out string domain)
    {
        domain = "";
        var fault = CheckCharacters(text);
        if (fault != AddressFault.None)
            return fault;

        if (Ascii.IsValid(text))
            domain = Characters.ToLower(text);
        else if (!UnicodeSupport.CanNormalize(text))
            return AddressFault.UnsupportedScript;
        else if (InternationalDomains.ToAscii(text) is { } ascii && CheckCharacters(ascii) == AddressFault.None)
            domain = ascii;
        else
            return CheckDots(text) is not AddressFault.None and var dots ? dots : AddressFault.InternationalDomain;

        fault = CheckDots(domain);
        return fault == AddressFault.None ? CheckLabels(domain) : fault;
    }

    private static AddressFault CheckCharacters(ReadOnlySpan<char> text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            var allowed = rune.Value is '.' or '-' || Characters.IsWordPart(rune)
                || (rune.IsBmp && InternationalMarks.Contains((char)rune.Value));
            if (!allowed)
                return Characters.FaultOf(rune, AddressFault.SpaceAfterAt, AddressFault.CharacterAfterAt);
        }
        return AddressFault.None;
    }

    private static AddressFault CheckDots(ReadOnlySpan<char> domain) => domain switch
    {
        ['.', ..] => AddressFault.DotAfterAt,
        [.., '.'] => AddressFault.EndsWithDot,
        _ when domain.Contains("..", StringComparison.Ordinal) => AddressFault.TwoDots,
        _ when !domain.Contains('.') => AddressFault.MissingEnding,
        _ => AddressFault.None,
    };

    private static AddressFault CheckLabels(ReadOnlySpan<char> domain)
    {
        if (domain.Length > MaxLength)
            return AddressFault.TooLong;
        foreach (var range in domain.Split('.'))
        {
            var label = domain[range];
            if (label.Length > MaxLabelLength)
                return AddressFault.LabelTooLong;
            if (label is ['-', ..] or [.., '-'])
                return AddressFault.MisplacedHyphen;
            if (label.StartsWith(InternationalDomains.Prefix) && InternationalDomains.ToUnicode(label.ToString()) is null)
                return AddressFault.InternationalDomain;
        }
        return domain[(domain.LastIndexOf('.') + 1)..].ContainsAnyExceptInRange('0', '9') ? AddressFault.None : AddressFault.NumericEnding;
    }
}
