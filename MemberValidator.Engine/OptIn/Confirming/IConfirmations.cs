using System.Net;
using MemberValidator.Models;

namespace MemberValidator.OptIn;

/// <summary>Reads and uses the token of a confirmation link, whichever app on the database mailed it.</summary>
public interface IConfirmations
{
    /// <summary>Changes nothing, so it is safe for a GET, which mail scanners make too.</summary>
    Task<ConfirmationResult> PeekAsync(string? token, CancellationToken cancellationToken = default);

    /// <summary>Checks the rules again, makes the member active and records its consent. A second call succeeds and does nothing.</summary>
    Task<ConfirmationResult> ConfirmAsync(string? token, IPAddress? source, CancellationToken cancellationToken = default);
}

public enum ConfirmationState
{
    /// <summary>There is no such token, or it has been purged.</summary>
    Unknown,

    /// <summary>The link waits to be confirmed.</summary>
    Open,
    Confirmed,

    /// <summary>The link is too old, or the member has unsubscribed or changed its address since it was sent.</summary>
    Expired,

    /// <summary>A rule refuses the member now. The public is not told which; the link may be tried again.</summary>
    Refused,
}

/// <summary>Where a confirmation link stands. All of it may be shown to whoever holds the link.</summary>
public sealed class ConfirmationResult
{
    internal ConfirmationResult(ConfirmationState state) => State = state;

    public ConfirmationState State { get; }

    /// <summary>Null for an unknown token.</summary>
    public ClientBase? Client { get; internal init; }

    /// <summary>The address that the link was sent to; null for an unknown token.</summary>
    public string? Email { get; internal init; }

    /// <summary>Signup or Referral.</summary>
    public MemberChannel Channel { get; internal init; }
}
