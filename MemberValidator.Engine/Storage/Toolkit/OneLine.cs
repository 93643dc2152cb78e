using System.Text;

namespace MemberValidator.Storage;

internal static class OneLine
{
    /// <summary>Text fit for a header or a column: each control character becomes a space, and what is too long is cut.</summary>
    public static string Of(string text, int maxLength)
    {
        var line = new StringBuilder();

        // Reading by runes also replaces half of a surrogate pair, which PostgreSQL would refuse.
        foreach (var rune in text.EnumerateRunes())
        {
            if (line.Length + rune.Utf16SequenceLength > maxLength)
                break;
            line.Append(Rune.IsControl(rune) ? " " : rune.ToString());
        }

        return line.ToString();
    }
}
