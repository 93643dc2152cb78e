using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace MemberValidator.Imports.Columns;

/// <summary>Headings and status words are compared in lower case, without accents or punctuation.</summary>
internal static class Words
{
    // A table, since Unicode normalisation is missing under invariant globalization.
    private const string Accented = "àáâãäåąăāçćčďèéêëęěēėğìíîïıīİłñńňòóôõöøőřśšşșťţțùúûüůűūýÿźżžάέήίόύώςё";
    private const string Plain = "aaaaaaaaacccdeeeeeeeegiiiiiiilnnnooooooorsssstttuuuuuuuyyzzzαεηιουωσе";
    private const int LongestCompared = 120;
    private const int LongestSentence = 600;

    /// <summary>Without spaces too: "E-mail address" becomes "emailaddress".</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        Span<char> folded = stackalloc char[LongestCompared];
        var length = 0;
        foreach (var c in text[..Math.Min(text.Length, LongestCompared)])
        {
            if (char.IsLetterOrDigit(c))
                folded[length++] = Fold(c);
        }
        return new string(folded[..length]);
    }

    /// <summary>With one space before and after each word: "HasOptedOut?" becomes " has opted out ".</summary>
    public static string Spaced(ReadOnlySpan<char> text)
    {
        var (spaced, previous) = (new StringBuilder(" "), ' ');
        foreach (var c in text[..Math.Min(text.Length, LongestSentence)])
        {
            if (c is '\'' or '’' || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark)
                continue;
            var isBreak = !char.IsLetterOrDigit(c) || (char.IsUpper(c) && char.IsLower(previous))
                || char.IsDigit(c) != char.IsDigit(previous);
            if (isBreak && spaced[^1] != ' ')
                spaced.Append(' ');
            if (char.IsLetterOrDigit(c))
                spaced.Append(Fold(c));
            previous = c;
        }
        return (spaced[^1] == ' ' ? spaced : spaced.Append(' ')).ToString();
    }

    public static string[] List(string words) => words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public static FrozenSet<string> Set(string words) => List(words).Select(word => Fold(word)).ToFrozenSet();

    public static bool HasAny(this string folded, string[] parts) => parts.Any(part => folded.Contains(part, StringComparison.Ordinal));

    private static char Fold(char c)
    {
        var lower = char.ToLowerInvariant(c);
        return !char.IsAscii(lower) && Accented.IndexOf(lower) is >= 0 and var accent ? Plain[accent] : lower;
    }
}
