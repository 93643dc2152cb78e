using System.Collections.Frozen;

namespace MemberValidator.Addresses;

/// <summary>
/// "Did you mean": a hint for a domain that is one slip away from a big provider's, or has an ending that does not exist.
/// </summary>
internal static class TypoHints
{
    // Shorter names, such as aol and live, are one slip away from too many real domains.
    private const int ShortestCorrectedName = 5;

    private static readonly string[] Targets = [.. EmbeddedList.Read("typo-targets")];
    private static readonly FrozenSet<string> RealDomains = EmbeddedList.Read("real-domains").Concat(Targets).ToFrozenSet();

    // None of these is a top-level domain.
    private static readonly FrozenDictionary<string, string> MistypedEndings = new Dictionary<string, string>
    {
        ["com"] = "con cmo ocm comm coom ccom vom xom cim cpm clm cok cpn conm comn coma come coml comc c0m",
        ["net"] = "nte ent nett ner nrt",
        ["org"] = "ogr rog orgg prg orh",
        ["edu"] = "eud eduu",
    }.SelectMany(pair => pair.Value.Split(' '), (pair, slip) => (slip, pair.Key)).ToFrozenDictionary(pair => pair.slip, pair => pair.Key);

    /// <summary>The same for text as it was typed, which may be malformed by the very slip: ana@hotmailcom.</summary>
    public static string? SuggestFor(string? typed) =>
        AddressParser.ParseStorable(typed).Email is { } email && Suggest(email) is { } meant
            ? AddressParser.Parse(meant, allowUnicodeLocalPart: true).Email
            : null;

    /// <summary>The whole address that was probably meant, or null. Takes the stored form.</summary>
    public static string? Suggest(string email)
    {
        var start = email.LastIndexOf('@') + 1;
        if (start == 0 || email.Length > AddressParser.MaxLength)
            return null;
        var domain = email[start..];
        var mended = MendEnding(domain);
        var meant = IsReal(mended) ? mended : NearestProvider(mended) ?? mended;
        return meant == domain ? null : email[..start] + meant;
    }

    private static string MendEnding(string domain)
    {
        var start = domain.LastIndexOf('.') + 1;
        return start > 0 && MistypedEndings.TryGetValue(domain[start..], out var ending) ? domain[..start] + ending : domain;
    }

    private static string? NearestProvider(string domain)
    {
        var (name, suffix) = Split(domain);

        // Gmail has no country forms, though people expect one.
        if (name == "gmail" && (IsCountrySuffix(suffix) || suffix is "net" or "org"))
            return "gmail.com";

        foreach (var target in Targets)
        {
            var (targetName, targetSuffix) = Split(target);
            if (name == targetName)
            {
                if (suffix.Length == 0 || (!IsCountrySuffix(suffix) && OneSlipApart(suffix, targetSuffix)))
                    return target;
            }
            else if (suffix.Length == 0 && OneSlipApart(domain, target))
            {
                return target;
            }
            else if (targetName.Length >= ShortestCorrectedName && OneSlipApart(name, targetName) && !IsReal($"{name}.{targetSuffix}"))
            {
                if (suffix == targetSuffix || (targetSuffix == "com" && IsClippedCom(suffix)))
                    return target;
                if (targetName is "hotmail" or "yahoo" or "outlook" && IsCountrySuffix(suffix))
                    return $"{targetName}.{suffix}";
            }
        }
        return null;
    }

    private static bool IsReal(string domain) =>
        RealDomains.Contains(domain)
            || (Split(domain) is var (name, suffix) && IsCountrySuffix(suffix) && RealDomains.Contains($"{name}.*"));

    private static bool IsCountrySuffix(string suffix) =>
        suffix is [_, _] or ['c', 'o', '.', _, _] or ['c', 'o', 'm', '.', _, _] or ['n', 'e', '.', _, _] && !IsClippedCom(suffix);

    // Countries too, but no provider on our list has mailboxes there.
    private static bool IsClippedCom(string suffix) => suffix is "co" or "cm" or "om";

    private static (string Name, string Suffix) Split(string domain) =>
        domain.IndexOf('.') is >= 0 and var dot ? (domain[..dot], domain[(dot + 1)..]) : (domain, "");

    /// <summary>One character added, dropped or changed, or two neighbours swapped.</summary>
    private static bool OneSlipApart(ReadOnlySpan<char> typed, ReadOnlySpan<char> meant)
    {
        var same = typed.CommonPrefixLength(meant);
        typed = typed[same..];
        meant = meant[same..];
        return (typed.Length - meant.Length) switch
        {
            1 => typed[1..].SequenceEqual(meant),
            -1 => meant[1..].SequenceEqual(typed),
            0 when !typed.IsEmpty => typed[1..].SequenceEqual(meant[1..])
                || (typed[0] == meant[1] && typed[1] == meant[0] && typed[2..].SequenceEqual(meant[2..])),
            _ => false,
        };
    }
}
