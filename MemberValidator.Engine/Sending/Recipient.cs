namespace MemberValidator.Sending;

/// <summary>An active member, with all that a newsletter to it needs.</summary>
public sealed class Recipient
{
    /// <summary>The member's id.</summary>
    public required long Id { get; init; }

    public required string Email { get; init; }

    public string? FirstName { get; init; }

    public string? LastName { get; init; }

    /// <summary>Never expires. It serves both a reader's click and a mailbox provider's one-click POST.</summary>
    public required string UnsubscribeUrl { get; init; }

    public required string ReferralUrl { get; init; }

    /// <summary>Names the member and the client in a bounce or a complaint. It holds no address, so a provider may store it.</summary>
    public required string Reference { get; init; }

    /// <summary>
    /// The one-click unsubscribe headers of RFC 8058, and one with the reference. The message's DKIM signature must cover the first two.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> MailHeaders() =>
    [
        new("List-Unsubscribe", $"<{UnsubscribeUrl}>"),
        new("List-Unsubscribe-Post", "List-Unsubscribe=One-Click"),
        new("X-MemberValidator-Reference", Reference),
    ];
}
