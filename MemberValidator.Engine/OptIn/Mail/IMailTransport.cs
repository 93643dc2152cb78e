using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Hands messages on, one at a time, for one run of the sender.</summary>
internal interface IMailTransport : IAsyncDisposable
{
    /// <summary>Throws <see cref="MailRefusedException"/> if the fault is this message's; anything else means an outage.</summary>
    Task SendAsync(MimeMessage message, CancellationToken stopping);
}

/// <summary>The server works, but will not take this message.</summary>
internal sealed class MailRefusedException(string message, bool isPermanent, Exception cause) : Exception(message, cause)
{
    public bool IsPermanent => isPermanent;
}
