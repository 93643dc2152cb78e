using MemberValidator.Jobs;
using MemberValidator.Models;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Sends the messages that are due. Any number of instances may run it at once.</summary>
[Scoped]
internal sealed partial class MailSender(Outbox outbox, IOptions<MailOptions> options, TimeProvider clock, ILogger<MailSender> logger)
    : IJobHandler
{
    public const string Kind = "send-mail";

    public JobSchedule Schedule => new(Kind, options.Value.PollInterval, Concurrency: 4);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var due = await outbox.DueAsync(cancellationToken);
        if (due.Count == 0)
            return;

        var settings = options.Value;
        await using IMailTransport transport =
            settings.UsesSmtp ? new SmtpTransport(settings.Smtp, clock) : new PickupTransport(settings.PickupDirectory);
        for (; due.Count > 0; due = await outbox.DueAsync(cancellationToken))
        {
            foreach (var mail in due)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (await outbox.TryClaimAsync(mail) && !await AttemptAsync(mail, transport, cancellationToken))
                    return;
            }
        }
    }

    /// <summary>False in an outage, when the other messages would fare no better.</summary>
    private async Task<bool> AttemptAsync(OutgoingMailBase mail, IMailTransport transport, CancellationToken stopping)
    {
        if (mail.ExpiresAt <= clock.GetUtcNow().UtcDateTime)
        {
            await GiveUpAsync(mail, $"Its link expired before it could be sent. {mail.LastError}");
            return true;
        }

        try
        {
            using var message = MailMessages.Build(mail, options.Value.From);
            await transport.SendAsync(message, stopping);
        }
        catch (Exception failure)
        {
            var isFinal = failure is MailRefusedException { IsPermanent: true };
            await (isFinal ? GiveUpAsync(mail, failure.Message) : PostponeAsync(mail, failure.Message));
            return failure is MailRefusedException;
        }

        await outbox.MarkSentAsync(mail);
        return true;
    }

    private Task GiveUpAsync(OutgoingMailBase mail, string cause)
    {
        var reason = OneLine.Of(cause, Lengths.Sentence);
        LogGivenUp(mail.Id, reason);
        return outbox.GiveUpAsync(mail, reason);
    }

    private Task PostponeAsync(OutgoingMailBase mail, string cause)
    {
        var reason = OneLine.Of(cause, Lengths.Sentence);
        LogPostponed(mail.Id, mail.Attempts, reason);
        return outbox.PostponeAsync(mail, reason);
    }

    [LoggerMessage(LogLevel.Error, "Mail {MailId} was given up: {Reason}")]
    private partial void LogGivenUp(long mailId, string reason);

    [LoggerMessage(LogLevel.Warning, "Mail {MailId} was not sent on attempt {Attempt}, and will be tried again: {Reason}")]
    private partial void LogPostponed(long mailId, int attempt, string reason);
}
