using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Keeps the forms from being used to flood somebody's inbox, through any client or app.</summary>
[Scoped]
internal sealed class RecipientLimits(EngineDatabase database, Counters counters, IOptions<OptInOptions> options, TimeProvider clock)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>
    /// When a mail to the address may leave; null if none may. One that is too soon waits its turn, so that joining two lists in a
    /// row loses neither, unless it repeats an unused link. Call it in a transaction: the mailbox stays locked until that ends.
    /// </summary>
    public async Task<DateTime?> NextTurnAsync(Candidate candidate, CancellationToken cancellationToken)
    {
        var (email, clientId) = (candidate.Email!, candidate.Intake.ClientId);
        var (db, limits, mailbox) = (database.Context, options.Value, Mailboxes.Of(email));
        await counters.TryTakeAsync($"mailbox:{mailbox}", 1, int.MaxValue, Day, cancellationToken);

        var now = clock.GetUtcNow().UtcDateTime;
        var (dayAgo, intervalAgo) = (now - Day, now - limits.MailInterval);
        var recent = await db.Query<OutgoingMailBase>().IgnoreQueryFilters()
            .Where(mail => mail.Mailbox == mailbox && mail.DueAt > dayAgo)
            .Select(mail => new { mail.DueAt, IsSameList = mail.Recipient == email && mail.ClientId == clientId })
            .ToListAsync(cancellationToken);
        if (recent.Count >= limits.MailsPerDay)
            return null;

        var isRepeat = candidate.Existing is { } member && recent.Exists(mail => mail.IsSameList && mail.DueAt > intervalAgo)
            && await db.ConfirmationsOf(member.Id).AnyAsync(link => link.UsedAt == null, cancellationToken);
        return isRepeat ? null : recent.Select(mail => mail.DueAt + limits.MailInterval).Append(now).Max();
    }
}
