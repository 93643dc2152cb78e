namespace MemberValidator.Addresses;

/// <summary>What mail programs put around an address: <c>mailto:a@b</c>, <c>&lt;a@b&gt;</c> and <c>Name &lt;a@b&gt;</c>.</summary>
internal static class Wrapping
{
    private const string Scheme = "mailto:";

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> text) => Remove(text, out _);

    /// <summary>Takes trimmed text. The name comes back without its quotes, and empty if it only repeats the address.</summary>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> text, out ReadOnlySpan<char> name)
    {
        name = [];
        var open = text.EndsWith('>') ? text.LastIndexOf('<') : -1;
        if (open < 0)
            return WithoutScheme(text);

        var address = WithoutScheme(Characters.Trim(text[(open + 1)..^1]));
        var before = Characters.Trim(text[..open]);
        var bare = before.Trim("\"' ");
        if (bare.Equals(address, StringComparison.OrdinalIgnoreCase))
            return address;

        // Another address before the brackets is not a name: unwrapping would lose it.
        var quoted = before is ['"', .. var inside, '"'] && !inside.Contains('"');
        if (!quoted && before.ContainsAny("@<>"))
            return text;
        name = bare;
        return address;
    }

    private static ReadOnlySpan<char> WithoutScheme(ReadOnlySpan<char> text) =>
        text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? Characters.Trim(text[Scheme.Length..]) : text;
}
