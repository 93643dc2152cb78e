using System.Text;

namespace MemberValidator.Addresses;

/// <summary>Turns what someone typed into the stored form: lower case, with an ASCII domain. Never throws.</summary>
internal static class AddressParser
{
    public const int MaxLength = 254;

    // Room for a display name around the longest address. Longer input is refused unread.
    private const int MaxInputLength = 1024;

    public static ParsedAddress Parse(string? input, bool allowUnicodeLocalPart = false)
    {
        if (input is not null && StoredForm.Matches(input))
            return new(input, AddressFault.None);

        var text = Characters.Trim(input);
        var fault = CheckText(text);
        if (fault != AddressFault.None)
            return fault;

        text = Wrapping.Remove(text);
        fault = CheckAt(text);
        if (fault != AddressFault.None)
            return fault;

        var at = text.IndexOf('@');
        fault = LocalPart.Normalize(text[..at], allowUnicodeLocalPart, out var local);
        if (fault != AddressFault.None)
            return fault;
        fault = DomainName.Normalize(text[(at + 1)..], out var domain);
        if (fault != AddressFault.None)
            return fault;

        var email = $"{local}@{domain}";
        return Encoding.UTF8.GetByteCount(email) > MaxLength ? AddressFault.TooLong : new ParsedAddress(email, AddressFault.None);
    }

    /// <summary>For manual overrides: the stored form if there is one, or else anything with one @ that a column can hold.</summary>
    public static ParsedAddress ParseStorable(string? input)
    {
        if (Parse(input, allowUnicodeLocalPart: true) is { IsValid: true } parsed)
            return parsed;

        var text = Characters.Trim(input);
        var fault = text.Length > MaxLength ? AddressFault.TooLong : CheckText(text);
        if (fault == AddressFault.None)
            fault = CheckAt(text);
        if (fault != AddressFault.None)
            return fault;

        // Under invariant globalization, some letters parse only in lower case.
        var lower = Characters.ToLower(text);
        return new(Parse(lower, allowUnicodeLocalPart: true).Email ?? lower, fault);
    }

    /// <summary>The stored form of a bare domain, which may start with @; null if it is not one.</summary>
    public static string? ParseDomain(string? input)
    {
        var text = Characters.Trim(input);
        if (text.StartsWith('@'))
            text = text[1..];
        return CheckText(text) == AddressFault.None && DomainName.Normalize(text, out var domain) == AddressFault.None ? domain : null;
    }

    /// <summary>A stored address with its domain in Unicode, for people to read, if that form parses back to the same address.</summary>
    public static string ToDisplay(string email)
    {
        var start = email.LastIndexOf('@') + 1;
        return email.AsSpan(start).Contains(InternationalDomains.Prefix, StringComparison.Ordinal)
            && InternationalDomains.ToUnicode(email[start..]) is { } domain && ParseDomain(domain) == email[start..]
            ? string.Concat(email.AsSpan(0, start), domain)
            : email;
    }

    private static AddressFault CheckText(ReadOnlySpan<char> text) => text switch
    {
        [] => AddressFault.Blank,
        { Length: > MaxInputLength } => AddressFault.TooLong,
        _ when Characters.HasControl(text) => AddressFault.HiddenCharacter,
        _ => AddressFault.None,
    };

    private static AddressFault CheckAt(ReadOnlySpan<char> text)
    {
        int first = text.IndexOf('@'), last = text.LastIndexOf('@');
        if (first < 0)
            return AddressFault.MissingAt;
        if (first != last)
            return text[first..last].ContainsAny(",; ") ? AddressFault.SeveralAddresses : AddressFault.SeveralAts;
        if (first == 0)
            return AddressFault.NothingBeforeAt;
        return last == text.Length - 1 ? AddressFault.NothingAfterAt : AddressFault.None;
    }
}
