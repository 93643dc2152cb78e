using System.Collections.Frozen;

namespace MemberValidator.Addresses;

/// <summary>Domains that hand out throwaway mailboxes. Takes stored forms.</summary>
internal static class DisposableDomains
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Domains = EmbeddedList.ReadSet("disposable-domains");

    /// <summary>Whether the domain, or one that it is a subdomain of, is listed.</summary>
    public static bool Contains(ReadOnlySpan<char> domain)
    {
        for (var dot = domain.IndexOf('.'); dot >= 0; dot = domain.IndexOf('.'))
        {
            if (Domains.Contains(domain))
                return true;
            domain = domain[(dot + 1)..];
        }
        return false;
    }
}
