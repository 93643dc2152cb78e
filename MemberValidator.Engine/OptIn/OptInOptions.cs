namespace MemberValidator.OptIn;

/// <summary>The settings under <c>MemberValidator:OptIn</c>. The limits hold across every app on the database.</summary>
public sealed class OptInOptions
{
    /// <summary>Signups, and invitations from a referral link, that one source may make in a minute. 10 by default.</summary>
    public int SignupsPerMinute { get; set; } = 10;

    /// <summary>
    /// Signups, and as many pre-flights, that a client's users or one administrator may make through the API in a minute, from any
    /// source. By default 600, or a source's limit if that is higher.
    /// </summary>
    public int? KeyedSignupsPerMinute { get; set; }

    /// <summary>Public pre-flights that one source may make in a minute. 60 by default.</summary>
    public int PreFlightsPerMinute { get; set; } = 60;

    /// <summary>The least time between two mails to one mailbox. 15 minutes by default.</summary>
    public TimeSpan MailInterval { get; set; } = TimeSpan.FromMinutes(15);

    /// <summary>Mails that one mailbox may get in any 24 hours. Others wait their turn. 3 by default.</summary>
    public int MailsPerDay { get; set; } = 3;

    /// <summary>Friends that one member may invite in a day. 10 by default.</summary>
    public int ReferralsPerDay { get; set; } = 10;

    /// <summary>How long a confirmation link works, after which an unconfirmed signup is purged. 7 days by default.</summary>
    public TimeSpan ConfirmationLifetime { get; set; } = TimeSpan.FromDays(7);

    /// <summary>How long a member's referral link works. 365 days by default.</summary>
    public TimeSpan ReferralLinkLifetime { get; set; } = TimeSpan.FromDays(365);
}
