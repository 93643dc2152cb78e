using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Sends over one SMTP connection, which it opens when it is first needed.</summary>
internal sealed class SmtpTransport(SmtpOptions options, TimeProvider clock) : IMailTransport
{
    private const int ImplicitTlsPort = 465;
    private static readonly TimeSpan Goodbye = TimeSpan.FromSeconds(2);
    private readonly SmtpClient _client = new() { Timeout = Timeout.Infinite };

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
            await ConnectAsync(deadline.Token, stopping);

            // A shutdown lets this finish: once the server may have the message, giving up would send it twice.
            await TransferAsync(message, deadline.Token);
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

    private async Task ConnectAsync(CancellationToken deadline, CancellationToken stopping)
    {
        if (_client.IsConnected)
            return;

        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline, stopping);
        await _client.ConnectAsync(options.Host!, options.Port, Security, either.Token);
        if (SignsIn)
            await _client.AuthenticateAsync(options.UserName!, options.Password ?? "", either.Token);
    }

    // A refused sender or sign-in is a fault in the settings, which will be mended; it must cost no message.
    private async Task TransferAsync(MimeMessage message, CancellationToken deadline)
    {
        try
        {
            await _client.SendAsync(MailMessages.FormatOf(message), message, deadline);
        }
        catch (SmtpCommandException refusal)
            when (refusal.ErrorCode is SmtpErrorCode.RecipientNotAccepted or SmtpErrorCode.MessageNotAccepted)
        {
            throw new MailRefusedException($"{(int)refusal.StatusCode} {refusal.Message}", (int)refusal.StatusCode >= 500, refusal);
        }
        catch (NotSupportedException lacksUnicode)
        {
            throw new MailRefusedException(lacksUnicode.Message, isPermanent: true, lacksUnicode);
        }
    }
}
