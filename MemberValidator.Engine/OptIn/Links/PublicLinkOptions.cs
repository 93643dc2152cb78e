namespace MemberValidator.OptIn;

/// <summary>The settings straight under <c>MemberValidator</c> that say where links in mail lead.</summary>
public sealed class PublicLinkOptions
{
    /// <summary>The app's address as the public knows it, with its path base if it has one. Signups and referrals need it.</summary>
    public string? PublicUrl { get; set; }

    /// <summary>
    /// The path under <see cref="PublicUrl"/> that has the pages <c>confirm</c>, <c>refer</c> and <c>unsubscribe</c>. By default it is
    /// where this app mounts the engine, or <c>/member-validator</c> if it does not.
    /// </summary>
    public string? PagesPath { get; set; }
}
