using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Columns;

internal static partial class EmailCell
{
    /// <summary>Loose on purpose: a mistyped address shows where the column is as well as a good one does.</summary>
    public static bool LooksLikeAddress(string cell)
    {
        var at = cell.IndexOf('@');
        return at > 0 && cell.IndexOf('.', at) > 0 && !cell.Contains("://", StringComparison.Ordinal);
    }

    /// <summary>An address that has lost its @, such as ana.example.org or ana(at)example.org.</summary>
    public static bool LooksMistyped(string cell) => Mistyped().IsMatch(cell);

    /// <summary>Removes what programs put around an address in a cell. What mail programs add is the parser's business.</summary>
    public static string Unwrap(string cell) =>
        cell is ['=' or '\'', ..] or [.., '#'] && Wrapped().Match(cell) is { Success: true } match ? match.Groups["address"].Value : cell;

    [GeneratedRegex(@"^\S+(?: ?[(\[]?at[)\]]? ?\S+)?\.[a-z]{2,}$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Mistyped();

    // Excel's formulas for a link and for text, single quotes, and the links of Access.
    [GeneratedRegex("""
        ^(?: =HYPERLINK\(\s*"mailto:(?<address>[^"?]+).*\) | ="(?<address>[^"]+)"
           | '(?<address>.+)' | [^\#]*\#mailto:(?<address>[^\#]+)\# )$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Wrapped();
}
