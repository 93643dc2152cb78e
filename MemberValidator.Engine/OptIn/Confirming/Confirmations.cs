using System.Net;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

[Scoped]
internal sealed class Confirmations(
    EngineDatabase database, MemberPipeline pipeline, BatchWriter writer, MemberStanding standing, TimeProvider clock) : IConfirmations
{
    private DbContext Db => database.Context;

    public async Task<ConfirmationResult> PeekAsync(string? token, CancellationToken cancellationToken) =>
        await ResultOfAsync(await FindAsync(token, cancellationToken), cancellationToken);

    public async Task<ConfirmationResult> ConfirmAsync(string? token, IPAddress? source, CancellationToken cancellationToken)
    {
        if (await FindAsync(token, cancellationToken) is { State: ConfirmationState.Open, Member.Status: not MemberStatus.Active } open)
            await ActivateAsync(token, open, source, cancellationToken);

        // Somebody may have vouched for the member since the mail. Its own consent is still worth recording.
        var link = await FindAsync(token, cancellationToken);
        if (link is { State: ConfirmationState.Open, Member.Status: MemberStatus.Active })
        {
            await Db.InTransactionAsync(() => UseAsync(token, link.Member.Id, null, source, cancellationToken), cancellationToken);
            link = await FindAsync(token, cancellationToken);
        }

        var outcome = link?.State == ConfirmationState.Open ? link with { State = ConfirmationState.Refused } : link;
        return await ResultOfAsync(outcome, cancellationToken);
    }

    private async Task ActivateAsync(string? token, Link link, IPAddress? source, CancellationToken cancellationToken)
    {
        // The stored member is judged, so that a host's rules see its own columns.
        var (asked, member) = (link.Confirmation, link.Member);
        (member.FirstName, member.LastName) = (asked.FirstName ?? member.FirstName, asked.LastName ?? member.LastName);
        var intake = new Intake(IntakeMode.Confirmation, asked.ClientId, asked.Channel);
        var batch = await pipeline.CheckAsync(intake, [member], cancellationToken);
        await writer.WriteAsync(
            batch,
            async () =>
            {
                if (!await UseAsync(token, member.Id, batch.Candidates[0], source, cancellationToken))
                    batch.Candidates[0].Errors!.Add(nameof(MemberBase.Email), "taken");
            },
            cancellationToken);
    }

    /// <summary>Uses the link up if it is still open under the member's lock. Without an accepted candidate, it activates nobody.</summary>
    private async Task<bool> UseAsync(
        string? token, long memberId, Candidate? accepted, IPAddress? source, CancellationToken cancellationToken)
    {
        if (await Db.LockMemberAsync(memberId, cancellationToken) is not { } member
            || await FindAsync(token, cancellationToken) is not { State: ConfirmationState.Open, Confirmation: var asked }
            || (member.Status == MemberStatus.Active) != (accepted is null))
        {
            return false;
        }

        var now = clock.GetUtcNow().UtcDateTime;
        await Db.ConfirmationsOf(memberId).Where(each => each.UsedAt == null)
            .ExecuteUpdateAsync(set => set.SetProperty(each => each.UsedAt, now), cancellationToken);
        if (accepted is not null)
        {
            accepted.Adopted = member;
            await standing.MoveAsync(Db, member, MemberStatus.Active, new Cause(StatusReasons.Confirmed));
            member.Channel = asked.Channel;
            (member.FirstName, member.LastName) = (accepted.Member.FirstName, accepted.Member.LastName);
            await LiftUnsubscribeAsync(asked, cancellationToken);
        }

        var consent = Db.New<ConsentBase>();
        (consent.Channel, consent.Source) = (asked.Channel, Sources.Text(source));
        (consent.RequestedAt, consent.RequestSource) = (asked.CreatedAt, asked.Source);
        Db.AddFor(member, consent);
        await Db.SaveValidatedAsync([member], cancellationToken);
        return true;
    }

    private async Task LiftUnsubscribeAsync(Confirmation asked, CancellationToken cancellationToken)
    {
        if (asked is { Channel: MemberChannel.Signup, LastSuppressionId: > 0 })
        {
            var own = Db.SuppressionsOf(asked.Email, asked.ClientId).Where(each => each.Reason == SuppressionReason.Unsubscribed);
            Db.RemoveRange(await own.AsTracking().ToListAsync(cancellationToken));
        }
    }

    private async Task<Link?> FindAsync(string? token, CancellationToken cancellationToken)
    {
        // One query, so that the link and its member are seen as of one moment.
        var hash = ConfirmationTokens.HashOf(token ?? "");
        var suppressions = Db.Query<SuppressionBase>();
        var found = await (
            from asked in Db.Query<Confirmation>()
            where asked.TokenHash == hash
            join member in Db.Query<MemberBase>() on asked.MemberId equals member.Id
            select new
            {
                Asked = asked,
                Member = member,
                HasLeftSince = suppressions.Any(each => each.Email == asked.Email && each.ClientId == asked.ClientId
                    && each.Reason == SuppressionReason.Unsubscribed && each.Id > asked.LastSuppressionId),
            }).IgnoreQueryFilters().AsNoTracking().FirstOrDefaultAsync(cancellationToken);
        return found is null ? null : new Link(found.Asked, found.Member, StateOf(found.Asked, found.Member, found.HasLeftSince));
    }

    private ConfirmationState StateOf(Confirmation asked, MemberBase member, bool hasLeftSince)
    {
        if (hasLeftSince || member.Email != asked.Email || member.ClientId != asked.ClientId)
            return ConfirmationState.Expired;
        if (asked.UsedAt is not null)
            return member.Status == MemberStatus.Active ? ConfirmationState.Confirmed : ConfirmationState.Expired;

        var isOvertaken = member.Status == MemberStatus.Unsubscribed && member.UpdatedAt != asked.UnsubscribedAsOf;
        return isOvertaken || asked.ExpiresAt <= clock.GetUtcNow().UtcDateTime ? ConfirmationState.Expired : ConfirmationState.Open;
    }

    private async Task<ConfirmationResult> ResultOfAsync(Link? link, CancellationToken cancellationToken) =>
        link is not null && await Db.ReadAsync<ClientBase>(link.Confirmation.ClientId, cancellationToken) is { } client
            ? new ConfirmationResult(link.State) { Client = client, Email = link.Confirmation.Email, Channel = link.Confirmation.Channel }
            : new ConfirmationResult(ConfirmationState.Unknown);

    private sealed record Link(Confirmation Confirmation, MemberBase Member, ConfirmationState State);
}
