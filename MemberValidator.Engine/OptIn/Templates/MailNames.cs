using System.Text.RegularExpressions;
using MemberValidator.Members;

namespace MemberValidator.OptIn;

/// <summary>Decides which of the names that people type may be shown to a stranger.</summary>
internal static partial class MailNames
{
    private const int MaxLength = 50;

    /// <summary>The name if it is a few words of letters, which leaves no room for a link, a phone number or a pitch.</summary>
    public static string? Person(string? name) =>
        name is { Length: <= MaxLength } && FewWords().IsMatch(name) && !LinkLike.IsIn(name) ? TightDot().Replace(name, ". ") : null;

    /// <summary>A client's name without a scheme, so that the confirmation link is the mail's only one.</summary>
    public static string Client(string name) => Scheme().Replace(name, "");

    [GeneratedRegex(@"\A\p{L}[\p{L}\p{M}'’.,·・\u200c\u200d-]*([ \u3000][\p{L}\p{M}'’.,·・\u200c\u200d-]+){0,5}\z")]
    private static partial Regex FewWords();

    [GeneratedRegex(@"\.(?=\S)")]
    private static partial Regex TightDot();

    [GeneratedRegex("[A-Za-z]*://")]
    private static partial Regex Scheme();
}
