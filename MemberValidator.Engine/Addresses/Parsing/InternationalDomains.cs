using System.Globalization;
using System.Text;

namespace MemberValidator.Addresses;

/// <summary>Between a domain's Unicode and punycode forms. Null stands for a name that IDNA refuses.</summary>
internal static class InternationalDomains
{
    public const string Prefix = "xn--";

    private static readonly IdnMapping Mapping = new();

    public static string? ToAscii(ReadOnlySpan<char> domain) =>
        Convert(Mapping.GetAscii, UnicodeSupport.IsComplete ? domain.ToString() : Characters.ToLower(domain));

    // Punycode for plain ASCII would be a second spelling of an ordinary domain.
    public static string? ToUnicode(string domain) =>
        Convert(Mapping.GetUnicode, domain) is { } unicode && !Ascii.IsValid(unicode) ? unicode : null;

    private static string? Convert(Func<string, string> convert, string domain)
    {
        try
        {
            return convert(domain);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
