namespace MemberValidator.Addresses;

/// <summary>
/// Under invariant globalization .NET skips Unicode normalisation without a word, so two apps could store one address in two forms.
/// Such an app takes only letters that need none.
/// </summary>
internal static class UnicodeSupport
{
    public static bool IsComplete { get; } = "e\u0301".Normalize() == "\u00E9";

    public static bool CanNormalize(ReadOnlySpan<char> text)
    {
        if (IsComplete)
            return true;
        foreach (var c in text)
        {
            if (!NeedsOnlyLowerCase(c))
                return false;
        }
        return true;
    }

    /// <summary>The everyday letters of the Latin, Greek, Cyrillic, Japanese, Chinese and Korean scripts.</summary>
    public static bool NeedsOnlyLowerCase(char c) => c is < '\u0080'
        or (>= '\u00C0' and <= '\u017E' and not ('\u0130' or '\u0132' or '\u0133' or '\u013F' or '\u0140' or '\u0149'))
        or (>= '\u0218' and <= '\u021B')
        or (>= '\u0391' and <= '\u03A9') or (>= '\u03AC' and <= '\u03CE')
        or (>= '\u0400' and <= '\u045F')
        or (>= '\u3041' and <= '\u3096') or (>= '\u30A1' and <= '\u30FA') or '\u30FC'
        or (>= '\u4E00' and <= '\u9FA5')
        or (>= '\uAC00' and <= '\uD7A3');
}
