using System.Buffers;
using System.Globalization;
using System.Text;

namespace MemberValidator.Addresses;

/// <summary>The kinds of character that matter in an address.</summary>
internal static class Characters
{
    /// <summary>Drops white space and invisible characters from both ends.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (Rune.DecodeFromUtf16(text, out var first, out var length) == OperationStatus.Done && IsPadding(first))
            text = text[length..];
        while (Rune.DecodeLastFromUtf16(text, out var last, out var length) == OperationStatus.Done && IsPadding(last))
            text = text[..^length];
        return text;
    }

    /// <summary>Whether the text has a control character, a line break or half of a surrogate pair.</summary>
    public static bool HasControl(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExceptInRange(' ', '~'))
            return false;
        for (int length; !text.IsEmpty; text = text[length..])
        {
            if (Rune.DecodeFromUtf16(text, out var rune, out length) != OperationStatus.Done
                || Rune.IsControl(rune) || rune.Value is 0x2028 or 0x2029)
            {
                return true;
            }
        }
        return false;
    }

    // Beside the format characters: the grapheme joiner, Hangul fillers, the blank Braille cell and variation selectors.
    public static bool IsInvisible(Rune rune) =>
        rune.Value is 0x034F or 0x115F or 0x1160 or 0x2800 or 0x3164 or 0xFFA0 or (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF)
        || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format;

    public static bool IsWordPart(Rune rune) => !IsInvisible(rune)
        && (Rune.IsLetterOrDigit(rune)
            || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);

    /// <summary>Lower case that never turns another character into ASCII, as the Kelvin sign would turn into k.</summary>
    public static string ToLower(ReadOnlySpan<char> text) => string.Create(text.Length, text, static (lower, text) =>
    {
        text.ToLowerInvariant(lower);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAscii(lower[i]) && !char.IsAscii(text[i]))
                lower[i] = text[i];
        }
    });

    /// <summary>The fault for a character that is not allowed where it stands.</summary>
    public static AddressFault FaultOf(Rune rune, AddressFault space, AddressFault other) => rune.Value switch
    {
        ',' => AddressFault.Comma,
        '"' or '“' or '”' => AddressFault.Quotes,
        '‘' or '’' => AddressFault.CurlyApostrophe,
        '(' or ')' or '[' or ']' or '<' or '>' => AddressFault.Brackets,
        _ when Rune.IsWhiteSpace(rune) => space,
        _ when IsInvisible(rune) => AddressFault.HiddenCharacter,
        _ => other,
    };

    private static bool IsPadding(Rune rune) => Rune.IsWhiteSpace(rune) || (!rune.IsAscii && IsInvisible(rune));
}
