namespace MemberValidator.Addresses;

/// <summary>The parser's short cut: one pass that recognises a plain address already in its stored form.</summary>
internal static class StoredForm
{
    private static readonly bool[] InLocalPart = [.. Enumerable.Range(0, 128).Select(code => IsStoredInLocalPart((char)code))];

    /// <summary>False says only that the full parser must decide.</summary>
    public static bool Matches(ReadOnlySpan<char> text)
    {
        if (text.Length > AddressParser.MaxLength)
            return false;

        var allowed = InLocalPart;
        var previous = '.';
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c >= allowed.Length || !allowed[c])
            {
                if (previous == '.')
                    return false;
                if (c != '.')
                    return c == '@' && i <= LocalPart.MaxLength && IsPlainDomain(text[(i + 1)..]);
            }
            previous = c;
        }
        return false;
    }

    private static bool IsPlainDomain(ReadOnlySpan<char> domain)
    {
        // A domain this short has no label that is too long.
        if (domain.Length > DomainName.MaxLabelLength)
            return false;

        var afterMark = true;
        var dotted = false;
        foreach (var c in domain)
        {
            var mark = !char.IsAsciiLetterLower(c) && !char.IsAsciiDigit(c);
            if (mark)
            {
                if (afterMark || c is not ('.' or '-'))
                    return false;
                dotted |= c == '.';
            }
            afterMark = mark;
        }
        return dotted && char.IsAsciiLetterLower(domain[^1]);
    }

    private static bool IsStoredInLocalPart(char c) => LocalPart.IsAtomCharacter(c) && !char.IsAsciiLetterUpper(c);
}
