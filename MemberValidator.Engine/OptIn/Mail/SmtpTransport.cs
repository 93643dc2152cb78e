using System.Globalization;
using System.Text.RegularExpressions;
using MailKit.Net.Smtp;
using MailKit.Security;
using MemberValidator.Feedback;
using MemberValidator.Models;
using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Sends over one SMTP connection, which it opens when it is first needed.</summary>
internal sealed partial class SmtpTransport(SmtpOptions options, TimeProvider clock) : IMailTransport
{
    private const int ImplicitTlsPort = 465;
    private static readonly TimeSpan Goodbye = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Backstop = TimeSpan.FromSeconds(30);

    private readonly SmtpClient _client = new()
    {
        // The deadline comes first. This ends a read that it cannot cancel: one that has half of a TLS record.
        Timeout = (int)(options.Timeout + Backstop).TotalMilliseconds,
        ServerCertificateValidationCallback = options.TrustedRootsFile is { Length: > 0 } file ? PrivateRoots.In(file) : null,
    };

    private bool _serverTakesUnicode;

    private bool SignsIn => !string.IsNullOrEmpty(options.UserName);

    private SecureSocketOptions Security => options.Security switch
    {
        SmtpSecurity.None => SecureSocketOptions.None,
        SmtpSecurity.StartTls => SecureSocketOptions.StartTls,
        SmtpSecurity.Tls => SecureSocketOptions.SslOnConnect,
        _ when options.Port == ImplicitTlsPort => SecureSocketOptions.SslOnConnect,
        _ => SignsIn ? SecureSocketOptions.StartTls : SecureSocketOptions.StartTlsWhenAvailable,
    };

    public async Task SendAsync(MimeMessage message, CancellationToken stopping)
    {
        using var deadline = new CancellationTokenSource(options.Timeout, clock);
        try
        {
            var format = MailMessages.FormatOf(message);
            await ConnectAsync(format.International, deadline.Token, stopping);
            if (format.International && !_serverTakesUnicode)
                throw NoUnicode(message);

            // A shutdown lets this finish: once the server may have the message, giving up would send it twice.
            await TransferAsync(message, format, deadline.Token);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            throw new TimeoutException($"The SMTP server did not answer within {options.Timeout}.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(Goodbye);
        await _client.DisconnectAsync(quit: true, deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _client.Dispose();
    }

    // MailKit would send the address's raw bytes all the same.
    private static MailRefusedException NoUnicode(MimeMessage message) => MailMessages.NeedsUnicode(message.To)
        ? new UnsendableAddressException("The recipient's address needs SMTPUTF8, which the SMTP server does not offer.")
        : new MailRefusedException("MemberValidator:Mail:From needs SMTPUTF8, which the SMTP server does not offer.");

    // Postfix reports faults of the sender and the client at RCPT, and Amazon SES after the body, so the step proves nothing.
    private static MailRefusedException Classify(SmtpCommandException refusal, MimeMessage message)
    {
        var code = ((int)refusal.StatusCode).ToString(CultureInfo.InvariantCulture);
        var reply = $"{code} {refusal.Message}".TrimEnd();
        if (BounceClassifier.Classify(code, refusal.Message) == FeedbackKind.HardBounce && (Names(message.To) || !Names(message.From)))
            return new NoSuchRecipientException(reply, refusal);

        // RFC 5321's own words. They are about the recipient, but too vague to take it off every list.
        var isUnavailable = refusal.ErrorCode == SmtpErrorCode.RecipientNotAccepted && BareUnavailable().IsMatch(reply);
        return isUnavailable ? new UnsendableAddressException(reply, refusal) : new MailRefusedException(reply, refusal);

        bool Names(InternetAddressList addresses) => addresses.Mailboxes.Any(
            each => reply.Contains(each.GetAddress(idnEncode: true), StringComparison.OrdinalIgnoreCase));
    }

    [GeneratedRegex(@"^550 (requested action not taken: )?mailbox unavailable\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex BareUnavailable();

    private async Task ConnectAsync(bool needsUnicode, CancellationToken deadline, CancellationToken stopping)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline, stopping);
        if (needsUnicode && _serverTakesUnicode && !_client.Capabilities.HasFlag(SmtpCapabilities.UTF8))
            await _client.DisconnectAsync(quit: true, either.Token);

        if (!_client.IsConnected)
        {
            await _client.ConnectAsync(options.Host!, options.Port, Security, either.Token);
            if (SignsIn)
                await _client.AuthenticateAsync(options.UserName!, options.Password ?? "", either.Token);
            _serverTakesUnicode = _client.Capabilities.HasFlag(SmtpCapabilities.UTF8 | SmtpCapabilities.EightBitMime);
        }

        // Where SMTPUTF8 is offered, MailKit turns an xn-- domain into Unicode, which a later hop may refuse. It lets a capability
        // be switched off, but on again only by connecting anew.
        if (!needsUnicode)
            _client.Capabilities &= ~SmtpCapabilities.UTF8;
    }

    private async Task TransferAsync(MimeMessage message, FormatOptions format, CancellationToken deadline)
    {
        try
        {
            // On a thread of its own. In a burst of signups, each of SMTP's round trips would wait behind them for the thread pool.
            await Task.Factory.StartNew(
                () => _client.Send(format, message, deadline), deadline, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (SmtpCommandException refusal)
            when (refusal.ErrorCode is SmtpErrorCode.RecipientNotAccepted or SmtpErrorCode.MessageNotAccepted)
        {
            throw Classify(refusal, message);
        }
    }
}
