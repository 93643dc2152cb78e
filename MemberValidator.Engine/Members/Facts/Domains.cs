namespace MemberValidator.Members;

/// <summary>
/// A trap, reservation or rule for a domain covers its subdomains, so an address answers to each domain that encloses it.
/// </summary>
internal static class Domains
{
    public static ReadOnlySpan<char> Of(string email) => email.AsSpan(email.IndexOf('@') + 1);

    /// <summary>Empty once only the top-level domain would be left.</summary>
    public static ReadOnlySpan<char> ParentOf(ReadOnlySpan<char> domain)
    {
        var parent = domain[(domain.IndexOf('.') + 1)..];
        return parent.Contains('.') ? parent : [];
    }

    public static string[] Enclosing(params IEnumerable<string> emails)
    {
        var domains = new HashSet<string>();
        var lookup = domains.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var email in emails)
        {
            var domain = Of(email);
            while (!domain.IsEmpty && lookup.Add(domain))
                domain = ParentOf(domain);
        }

        return [.. domains];
    }
}
