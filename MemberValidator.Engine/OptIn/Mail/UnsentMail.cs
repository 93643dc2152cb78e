using MemberValidator.Jobs;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

/// <summary>Keeps mail that has not left in step with the request that it is for.</summary>
[Scoped]
internal sealed class UnsentMail(EngineDatabase database, JobSignal jobs, TimeProvider clock)
{
    /// <summary>Whether its link has been used or closed, or its address has been barred, since the mail was written.</summary>
    public async Task<bool> IsOvertakenAsync(OutgoingMailBase mail, CancellationToken cancellationToken)
    {
        var (db, now) = (database.Context, clock.GetUtcNow().UtcDateTime);
        var open = db.Query<Confirmation>().Where(link => link.TokenHash == mail.TokenHash && link.UsedAt == null && link.ExpiresAt > now);
        if (mail.TokenHash is not null && !await open.AnyAsync(cancellationToken))
            return true;

        var facts = await FactQuery.LoadAsync(db, mail.ClientId, [mail.Recipient], new UnsavedFacts(), cancellationToken);
        return facts.Bars.Against(mail.Recipient, mail.ClientId).Any(bar => bar.At > mail.CreatedAt);
    }

    /// <summary>
    /// Deletes the invitations of mail that was given up and ends its links, so that it stands in the way of no later request.
    /// The purge of signups then removes the pending members.
    /// </summary>
    public async Task WithdrawAsync(IQueryable<OutgoingMailBase> mails, CancellationToken cancellationToken)
    {
        var (db, now) = (database.Context, clock.GetUtcNow().UtcDateTime);

        // A mail has no key to its referral. They were saved together, so they have the same address, client and creation time.
        var invitations = await (
            from mail in mails
            join referral in db.Query<ReferralBase>()
                on new { Email = mail.Recipient, mail.ClientId, mail.CreatedAt }
                equals new { referral.Email, referral.ClientId, referral.CreatedAt }
            select referral).AsTracking().ToListAsync(cancellationToken);
        var links = await mails.Join(db.Query<Confirmation>(), mail => mail.TokenHash, link => link.TokenHash, (_, link) => link)
            .Where(link => link.ExpiresAt > now).AsTracking().ToListAsync(cancellationToken);
        if (invitations.Count + links.Count == 0)
            return;

        db.RemoveRange(invitations);
        links.ForEach(link => link.ExpiresAt = now);
        db.AfterCommit((EngineRecord?)invitations.FirstOrDefault() ?? links[0], () => jobs.WakeAsync(SignupPurge.Kind));
        await db.SaveChangesAsync(cancellationToken);
    }
}
