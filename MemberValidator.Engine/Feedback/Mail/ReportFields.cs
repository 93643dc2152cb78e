using System.Text.RegularExpressions;
using MemberValidator.Addresses;

namespace MemberValidator.Feedback;

/// <summary>The <c>Name: value</c> lines that reports are made of, and the addresses in them.</summary>
internal static partial class ReportFields
{
    /// <summary>In order, with names in lower case and folded values joined. Lines that are no field are passed over.</summary>
    public static List<(string Name, string Value)> Read(string text) =>
        [.. Field().Matches(text).Select(field => (field.Groups[1].Value.ToLowerInvariant(), field.Groups[2].Value.Trim()))];

    public static string? ValueOf(this List<(string Name, string Value)> fields, string name) =>
        fields.Find(field => field.Name == name).Value;

    /// <summary>The addresses in the text, normalised.</summary>
    public static IEnumerable<string> AddressesIn(string? text) =>
        Address().Matches(text ?? "").Select(match => AddressParser.ParseStorable(match.Value.Trim('\'')).Email).OfType<string>();

    // Some servers do not indent the later lines of a reply, which begin with its code.
    [GeneratedRegex(@"^([A-Za-z][A-Za-z0-9-]{0,60}) ?:(.*(?:\n(?:[ \t]+\S|[45][0-9]{2}[ -]).*)*)", RegexOptions.Multiline)]
    private static partial Regex Field();

    [GeneratedRegex(@"(?<![^\s<>()\[\]:;,""])[^\s<>()\[\]:;,""@]{1,64}@[\w-]{1,63}(\.[\w-]{1,63}){1,10}")]
    private static partial Regex Address();
}
