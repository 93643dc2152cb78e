namespace MemberValidator.OptIn;

internal static class Mailboxes
{
    /// <summary>One name for the addresses that reach one inbox: any +tag is dropped, and at Gmail the dots are too.</summary>
    public static string Of(string email)
    {
        var at = email.LastIndexOf('@');
        if (at < 0)
            return email;

        var (local, domain) = (email[..at], email[(at + 1)..]);
        if (local.IndexOf('+', StringComparison.Ordinal) is > 0 and var tag)
            local = local[..tag];
        return domain is "gmail.com" or "googlemail.com"
            ? $"{local.Replace(".", "", StringComparison.Ordinal)}@gmail.com"
            : $"{local}@{domain}";
    }
}
