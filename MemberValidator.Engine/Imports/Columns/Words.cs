using System.Collections.Frozen;

namespace MemberValidator.Imports.Columns;

/// <summary>Headings and status words are compared in lower case, without accents, spaces or punctuation.</summary>
internal static class Words
{
    // A table, since Unicode normalisation is missing under invariant globalization.
    private const string Accented = "àáâãäåąăçćčďèéêëęěğìíîïıłñńňòóôõöøőřśšşșťţțùúûüůűýÿźżž";
    private const string Plain = "aaaaaaaacccdeeeeeegiiiiilnnnooooooorsssstttuuuuuuyyzzz";
    private const int LongestCompared = 120;

    public static string Fold(ReadOnlySpan<char> text)
    {
        Span<char> folded = stackalloc char[LongestCompared];
        var length = 0;
        foreach (var c in text[..Math.Min(text.Length, LongestCompared)])
        {
            if (!char.IsLetterOrDigit(c))
                continue;
            var lower = char.ToLowerInvariant(c);
            folded[length++] = !char.IsAscii(lower) && Accented.IndexOf(lower) is >= 0 and var accent ? Plain[accent] : lower;
        }
        return new string(folded[..length]);
    }

    public static string[] List(string words) => words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public static FrozenSet<string> Set(string words) => List(words).ToFrozenSet();

    public static bool HasAny(this string folded, string[] parts) => parts.Any(part => folded.Contains(part, StringComparison.Ordinal));
}
