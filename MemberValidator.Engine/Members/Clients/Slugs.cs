using System.Text;
using System.Text.RegularExpressions;
using MemberValidator.Models;

namespace MemberValidator.Members;

internal static partial class Slugs
{
    // Leaves room for the number that tells two clients of one name apart.
    private const int MaxStemLength = Lengths.Slug - 12;

    public static bool IsWellFormed(string slug) => slug.Length <= Lengths.Slug && WellFormed().IsMatch(slug);

    /// <summary>"Zoë's Café" becomes "zoes-cafe". A name with no Latin letters or digits becomes "client".</summary>
    public static string From(string name)
    {
        var whole = string.Concat(name.EnumerateRunes().Take(Lengths.ClientName).Where(rune => !rune.IsBmp || !IsNonCharacter(rune)));
        var plain = Dropped().Replace(
            whole.ToLowerInvariant().Replace("ß", "ss", StringComparison.Ordinal).Normalize(NormalizationForm.FormD), "");
        var slug = Separators().Replace(plain, "-").Trim('-');
        return slug.Length == 0 ? "client" : slug[..Math.Min(slug.Length, MaxStemLength)].TrimEnd('-');
    }

    // Normalize throws on these.
    private static bool IsNonCharacter(Rune rune) => rune.Value is >= 0xFFFE or (>= 0xFDD0 and <= 0xFDEF);

    [GeneratedRegex(@"\A[a-z0-9]+([-_][a-z0-9]+)*\z")]
    private static partial Regex WellFormed();

    [GeneratedRegex(@"[\p{Mn}'’]")]
    private static partial Regex Dropped();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separators();
}
