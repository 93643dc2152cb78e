using System.Text.RegularExpressions;

namespace MemberValidator.Members;

/// <summary>Spots what a mail program or a reader would take for a link, in text that should be a name.</summary>
internal static partial class LinkLike
{
    public static bool IsIn(string? name) =>
        name is not null && Link().IsMatch(Abbreviation().Replace(Invisible().Replace(name, ""), "$1 "));

    // A scheme, an address, an IP address, or a dot of any script before a possible top-level domain.
    [GeneratedRegex(@"[:：]\s*[/／\\]|[/／]{2}|[@＠]|\w[:：]\S|\d[.。．｡․]\d|[\p{L}\p{M}\p{N}][\[(]?[.。．｡․][\])]?\p{L}[\p{L}\p{M}]")]
    private static partial Regex Link();

    // "J.R.Smith" and "St.John" are names. A mail shows them with a space after each dot.
    [GeneratedRegex(@"(?<![\p{L}\p{N}-])(\p{Lu}|St|Ste|Dr|Dra|Mr|Mrs|Ms|Ma|Sr|Sra|Prof)\.(?=\p{Lu}[\p{Ll}.][^/]*\z)")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"\p{Cf}")]
    private static partial Regex Invisible();
}
