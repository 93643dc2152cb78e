using System.Text.RegularExpressions;
using MemberValidator.Addresses;

namespace MemberValidator.Imports.Columns;

internal static partial class EmailCell
{
    /// <summary>Google Contacts puts it between one person's addresses.</summary>
    public const string GoogleSeparator = ":::";

    private static readonly char[] Separators = [.. " \t\r\n,;:|/<>()[]\""];

    /// <summary>Loose on purpose: a mistyped address shows where the column is as well as a good one does.</summary>
    public static bool LooksLikeAddress(string cell)
    {
        var at = cell.IndexOf('@');
        return at > 0 && cell.IndexOf('.', at) > 0 && !cell.Contains("://", StringComparison.Ordinal);
    }

    /// <summary>An address that has lost its @, such as ana.example.org or ana(at)example.org.</summary>
    public static bool LooksMistyped(string cell) => Mistyped().IsMatch(cell);

    /// <summary>Removes what programs put around an address in a cell. What mail programs add is the parser's business.</summary>
    public static string Unwrap(string cell)
    {
        if (cell is ['=' or '\'', ..] or [.., '#'] && Wrapped().Match(cell) is { Success: true } match)
            return match.Groups["address"].Value;
        return cell.Contains(':') && cell.IndexOf(GoogleSeparator, StringComparison.Ordinal) is > 0 and var end ? cell[..end].TrimEnd()
            : cell is [_, .., ';' or ','] ? cell.TrimEnd(';', ',', ' ')
            : cell;
    }

    /// <summary>The stored form of every address in a cell, however it is written. For opt-outs, of which none may be missed.</summary>
    public static IEnumerable<string> AllAddresses(string cell) =>
        !cell.Contains(GoogleSeparator, StringComparison.Ordinal) && Parse(Unwrap(cell)) is { } only
            ? [only]
            : cell.Split(Separators, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => Parse(word.Trim('.'))).OfType<string>().Distinct();

    private static string? Parse(string text) => AddressParser.Parse(text, allowUnicodeLocalPart: true).Email;

    [GeneratedRegex(@"^\S+(?: ?[(\[]?at[)\]]? ?\S+)?\.[a-z]{2,}$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Mistyped();

    // Excel's formulas for a link and for text, single quotes, and the links of Access.
    [GeneratedRegex("""
        ^(?: =HYPERLINK\(\s*"mailto:(?<address>[^"?]+).*\) | ="(?<address>[^"]+)"
           | '(?<address>.+)' | [^\#]*\#mailto:(?<address>[^\#]+)\# )$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Wrapped();
}
