using System.Text;

namespace MemberValidator.Imports;

internal static class Excerpt
{
    /// <summary>Text from a file, cut to a length and rid of what a database cannot store: NUL and half a surrogate pair.</summary>
    public static string Of(string text, int maxLength)
    {
        if (text.Length > maxLength)
            text = text[..(maxLength - 1)] + "…";
        return text.AsSpan().ContainsAnyExceptInRange('\u0001', '\uD7FF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD')
            : text;
    }
}
