using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Hands messages on, one at a time, for one run of the sender.</summary>
internal interface IMailTransport : IAsyncDisposable
{
    /// <summary>Throws <see cref="MailRefusedException"/> if the fault is this message's; anything else means an outage.</summary>
    Task SendAsync(MimeMessage message, CancellationToken stopping);
}

/// <summary>The server works, but will not take this message. Unless a subclass says otherwise, it may on a later attempt.</summary>
internal class MailRefusedException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The transport will never take mail for this address, though its mailbox may exist.</summary>
internal sealed class UnsendableAddressException(string message, Exception? cause = null) : MailRefusedException(message, cause);

/// <summary>The server says that the recipient does not exist. The message is its reply.</summary>
internal sealed class NoSuchRecipientException(string reply, Exception cause) : MailRefusedException(reply, cause);
