using System.Text.RegularExpressions;
using MemberValidator.Addresses;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Reading;

/// <summary>One entry of a pasted list, as people type it.</summary>
internal static partial class ListItem
{
    private const int LongestTidied = 400;
    private const int MostWordsInName = 6;

    /// <summary>
    /// Drops a "To:" or a bullet, and writes a name that stands before or after the address as "Name &lt;address&gt;".
    /// Anything else is left as typed, to be refused: "bo li@example.org" is a slip, and must not add li@example.org.
    /// </summary>
    public static string Tidy(string item)
    {
        if (item.Length > LongestTidied || !item.AsSpan().ContainsAny(" :\u00A0"))
            return item;
        item = item[Lead().Match(item).Length..];
        if (item.EndsWith('>') || Beside().Match(item) is not { Success: true } match)
            return item;

        var (address, before, after) = (match.Groups["address"].Value, match.Groups["before"].Value, match.Groups["after"].Value);
        var name = (before + after).Trim(" \u00A0-–—:()[]<>\"".ToCharArray());
        var isOnBothSides = before.Trim(' ', '(', '[', '<').Length > 0 && after.Trim(' ', ')', ']', '>').Length > 0;
        if (isOnBothSides || !AddressParser.Parse(address, allowUnicodeLocalPart: true).IsValid)
            return item;

        // "Ana ruiz@example.org" may be one address with a space in it; "ana ruiz ana@example.org" is not.
        var nameMatches = NameAppearsIn(name, address)
            && (IsName(name) || (name.Count(' ') == 1 && name.All(c => char.IsLetter(c) || c == ' ')));
        var maySplitAddress = before.TrimEnd() == name && !name.Contains(' ');
        return nameMatches || (IsName(name) && !maySplitAddress) ? $"{name} <{address}>" : item;
    }

    /// <summary>Without what leads on to the next address: Google's ":::", a slash or an "and".</summary>
    public static string TrimJoiners(string item) => Joiner().Replace(item, "").Trim();

    /// <summary>Whether a word of the name turns up in the address, as "Ana Ruiz" does in ana@example.org.</summary>
    public static bool NameAppearsIn(string name, string address) => Words.List(Words.Spaced(name))
        .Any(word => word.Length > 1 && Words.Fold(address.Split('@')[0]).Contains(word, StringComparison.Ordinal));

    public static bool IsName(string text)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length is > 0 and <= MostWordsInName && !NoName().IsMatch(text)
            && words.All(word => (char.IsLetter(word[0]) && !char.IsLower(word[0])) || PersonName.IsParticle(word))
            && !char.IsLower(words[^1][0]);
    }

    [GeneratedRegex(@"^(?:(?:to|cc|bcc|an|para|cco|cci|à|aan|till?|kopie|e-?mail)\s*:\s*|(?:[-*•·/&]|:::|and|\d{1,5}[.)])\s+)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Lead();

    [GeneratedRegex(@"^(?<before>[^@]*[\s(\[<:])?(?<address>[^\s@()\[\]<>:]+@[^\s@()\[\]<>:]+)(?<after>[\s)\]>][^@]*)?$")]
    private static partial Regex Beside();

    [GeneratedRegex(@"\s(?::::|/|&|and|und|et|y)\s*$", RegexOptions.RightToLeft)]
    private static partial Regex Joiner();

    // The sender of a pasted mail is not one of its readers.
    [GeneratedRegex(@"[\d@:/]|\.\p{Ll}|^(?:From|Von|De|Van|Da|Sender|Reply-To|Yes|No)$")]
    private static partial Regex NoName();
}
