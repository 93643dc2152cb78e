using System.Text;
using MemberValidator.Addresses;

namespace MemberValidator.Web;

internal static class SearchText
{
    /// <summary>An address, a domain or a part of one as it would be stored: lower case, with a whole domain in ASCII.</summary>
    public static string AsStored(string typed)
    {
        if (AddressParser.Parse(typed, allowUnicodeLocalPart: true).Email is { } email)
            return email;

        var lower = typed.ToLowerInvariant();
        var domainStart = lower.LastIndexOf('@') + 1;
        return !Ascii.IsValid(lower) && AddressParser.ParseDomain(lower[domainStart..]) is { } domain
            ? lower[..domainStart] + domain
            : lower;
    }
}
