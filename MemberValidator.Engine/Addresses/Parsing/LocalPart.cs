using System.Text;

namespace MemberValidator.Addresses;

/// <summary>The part before the @: a dot-atom.</summary>
internal static class LocalPart
{
    public const int MaxLength = 64;

    // The one letter that Unicode normalisation turns into ASCII, which would name someone else's mailbox.
    private const int KelvinSign = 0x212A;

    public static bool IsAtomCharacter(char c) => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-/=?^_`{|}~".Contains(c);

    public static AddressFault Normalize(ReadOnlySpan<char> text, bool allowUnicode, out string local)
    {
        local = "";
        foreach (var rune in text.EnumerateRunes())
        {
            var allowed = rune.IsAscii
                ? rune.Value == '.' || IsAtomCharacter((char)rune.Value)
                : Characters.IsWordPart(rune) && rune.Value != KelvinSign;
            if (!allowed)
                return Characters.FaultOf(rune, AddressFault.SpaceBeforeAt, AddressFault.CharacterBeforeAt);
        }

        if (Ascii.IsValid(text))
            local = Characters.ToLower(text);
        else if (!allowUnicode)
            return AddressFault.AccentBeforeAt;
        else if (!UnicodeSupport.CanNormalize(text))
            return AddressFault.UnsupportedScript;
        else
            local = Characters.ToLower(text.ToString().Normalize()).Normalize();

        return local switch
        {
            ['.', ..] => AddressFault.StartsWithDot,
            [.., '.'] => AddressFault.DotBeforeAt,
            _ when local.Contains("..", StringComparison.Ordinal) => AddressFault.TwoDots,
            _ when Encoding.UTF8.GetByteCount(local) > MaxLength => AddressFault.TooLongBeforeAt,
            _ => AddressFault.None,
        };
    }
}
