using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MemberValidator.Validation;

internal static partial class Placeholders
{
    /// <summary>Fills in one pass, so that a value which looks like a placeholder stays text. Unknown names are left as they are.</summary>
    public static string Fill(string template, Func<string, string?> valueOf) =>
        template.Contains("%{", StringComparison.Ordinal)
            ? Pattern().Replace(template, match => valueOf(match.Groups[1].Value) ?? match.Value)
            : template;

    public static string Show(object? value) => value switch
    {
        null => "",
        string text => text,
        bool => AnyValue.TextOf(value),
        IEnumerable items => string.Join(", ", items.Cast<object?>().Select(Show)),
        _ => Convert.ToString(value, CultureInfo.CurrentCulture) ?? "",
    };

    [GeneratedRegex(@"%\{(\w+)\}")]
    public static partial Regex Pattern();
}
