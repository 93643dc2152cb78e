using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Keeps the forms from being used to flood somebody's inbox, through any client or app.</summary>
[Scoped]
internal sealed class RecipientLimits(EngineDatabase database, IOptions<OptInOptions> options, TimeProvider clock)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(7);

    /// <summary>
    /// When a mail to the address may leave; null if none may. One that is too soon waits its turn, so that joining many lists in a
    /// row loses none. Call it in a transaction: the mailbox stays locked until that ends.
    /// </summary>
    public async Task<DateTime?> NextTurnAsync(Candidate candidate, CancellationToken cancellationToken)
    {
        var (email, clientId) = (candidate.Email!, candidate.Intake.ClientId);
        var (db, limits, mailbox) = (database.Context, options.Value, Mailboxes.Of(email));
        await db.TakeTurnAsync($"mailbox:{mailbox}", clock.GetUtcNow().UtcDateTime, cancellationToken);

        var now = clock.GetUtcNow().UtcDateTime;
        var dayAgo = now - MailboxPace.Day;
        var recent = await db.Query<OutgoingMailBase>().IgnoreQueryFilters()
            .Where(mail => mail.Mailbox == mailbox && mail.Status != MailStatus.Failed && mail.DueAt > dayAgo)
            .Select(mail => new { mail.DueAt, mail.ClientId, mail.Recipient })
            .ToListAsync(cancellationToken);
        var turn = limits.NextTurn(recent.Select(mail => mail.DueAt), now);

        // Past the daily cap, each list may have only one more mail waiting. Otherwise someone could fill a mailbox's queue with +tag
        // signups, and keep its owner's own signups out.
        var isCapped = recent.Count >= limits.MailsPerDay;
        var pastTheCap = recent.OrderBy(mail => mail.DueAt).Skip(limits.MailsPerDay);
        if (turn > now + LongestWait || pastTheCap.Any(mail => mail.ClientId == clientId))
            return null;

        // A mail that would have to wait adds nothing to one for the same address whose link is still unused.
        var isRepeat = candidate.Existing is { } member
            && recent.Exists(mail =>
                mail.ClientId == clientId && mail.Recipient == email && (isCapped || mail.DueAt > now - limits.MailInterval))
            && await db.ConfirmationsOf(member.Id).AnyAsync(link => link.UsedAt == null && link.ExpiresAt > now, cancellationToken);
        return isRepeat ? null : turn;
    }
}
