using System.Net;

namespace MemberValidator.OptIn;

/// <summary>Lets members invite their friends. A referrer learns no more about a friend's address than the public would.</summary>
public interface IReferrals
{
    /// <summary>The member's signed link, for a newsletter. Only a scope's first call reads the database; nothing is stored.</summary>
    ValueTask<string> LinkForAsync(long memberId, CancellationToken cancellationToken = default);

    /// <summary>Whose link it is; null if its token is forged or expired, or the member is no longer active.</summary>
    Task<Referrer?> ReadLinkAsync(string? token, CancellationToken cancellationToken = default);

    /// <summary>Invites a friend for whoever holds the link. The source and the honeypot are treated as a signup's are.</summary>
    Task<OptInResult> ReferByLinkAsync(
        string? token, Invitation invitation, IPAddress? source, string? honeypot = null, CancellationToken cancellationToken = default);

    /// <summary>Invites a friend for a member whom the caller has identified itself.</summary>
    Task<OptInResult> ReferAsync(long clientId, long referrerId, Invitation invitation, CancellationToken cancellationToken = default);
}
