using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Takes a member off a list, for good unless the member signs up again.</summary>
public interface IUnsubscriber
{
    /// <summary>Also records a suppression, which outlasts the member's row. Null if there is no such member.</summary>
    Task<MemberBase?> UnsubscribeAsync(long memberId, CancellationToken cancellationToken = default);
}

[Scoped]
internal sealed class Unsubscriber(EngineDatabase database, Validation.ICurrentActor currentActor, TimeProvider clock) : IUnsubscriber
{
    public async Task<MemberBase?> UnsubscribeAsync(long memberId, CancellationToken cancellationToken)
    {
        var db = database.Context;
        var actor = await currentActor.GetAsync();
        return await db.InTransactionAsync(
            async () =>
            {
                if (await db.LockMemberAsync(memberId, cancellationToken) is not { } member || actor.IsStrangerTo(member.ClientId))
                    return null;

                member.Status = MemberStatus.Unsubscribed;
                await SuppressAsync(member, cancellationToken);
                await CloseLinksAsync(memberId, cancellationToken);
                await db.SaveChangesAsync(cancellationToken);
                return member;
            },
            cancellationToken);
    }

    // A second unsubscribe changes nothing else, so a link that was asked for since the first could still undo it.
    private Task<int> CloseLinksAsync(long memberId, CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        return database.Context.Query<Confirmation>().Where(link => link.MemberId == memberId && link.UsedAt == null)
            .ExecuteUpdateAsync(set => set.SetProperty(link => link.UsedAt, now), cancellationToken);
    }

    private async Task SuppressAsync(MemberBase member, CancellationToken cancellationToken)
    {
        var db = database.Context;
        // An old app's member may hold text that is no address, and so could never be added again anyway.
        if (Addresses.AddressParser.ParseStorable(member.Email).Email is not { } email
            || await db.Query<SuppressionBase>().AnyAsync(
                each => each.Email == email && each.ClientId == member.ClientId, cancellationToken))
        {
            return;
        }

        var suppression = db.New<SuppressionBase>();
        (suppression.ClientId, suppression.Email, suppression.Reason) = (member.ClientId, email, SuppressionReason.Unsubscribed);
        db.Add(suppression);
    }
}
