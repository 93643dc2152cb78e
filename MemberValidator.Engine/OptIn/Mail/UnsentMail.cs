using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

/// <summary>Takes back what was saved along with mail that never left, so that it stands in the way of no later request.</summary>
[Scoped]
internal sealed class UnsentMail(EngineDatabase database, JobSignal jobs, TimeProvider clock)
{
    /// <summary>A mail is saved with its link's expiry, which is indexed and so leads back to the link.</summary>
    public IQueryable<Confirmation> LinksOf(IQueryable<OutgoingMailBase> mails) =>
        from mail in mails
        join link in database.Context.Query<Confirmation>()
            on new { mail.App, mail.ExpiresAt, mail.ClientId, Email = mail.Recipient }
            equals new { link.App, link.ExpiresAt, link.ClientId, link.Email }
        select link;

    /// <summary>Deletes their invitations and ends their links, after which the purge of signups removes the pending members.</summary>
    public async Task WithdrawAsync(IQueryable<OutgoingMailBase> mails, CancellationToken cancellationToken)
    {
        var (db, now) = (database.Context, clock.GetUtcNow().UtcDateTime);

        // Records of one save have one time of creation.
        var invitations = await (
            from mail in mails
            join referral in db.Query<ReferralBase>()
                on new { Email = mail.Recipient, mail.ClientId, mail.CreatedAt }
                equals new { referral.Email, referral.ClientId, referral.CreatedAt }
            select referral).AsTracking().ToListAsync(cancellationToken);
        var links = await LinksOf(mails).Where(link => link.ExpiresAt > now).AsTracking().ToListAsync(cancellationToken);
        if (invitations.Count + links.Count == 0)
            return;

        db.RemoveRange(invitations);
        links.ForEach(link => link.ExpiresAt = now);
        db.AfterCommit((EngineRecord?)invitations.FirstOrDefault() ?? links[0], () => jobs.WakeAsync(SignupPurge.Kind));
        await db.SaveChangesAsync(cancellationToken);
    }
}
