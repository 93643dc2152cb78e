using MemberValidator.Feedback;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Sending;

/// <summary>What the unsubscribe page does with its token.</summary>
[Scoped]
internal sealed class UnsubscribeLinks(
    EngineDatabase database,
    SigningKeys keys,
    DepartureRecorder departures,
    Unsubscriber unsubscriber,
    ICurrentActor currentActor,
    TimeProvider clock)
{
    // Whoever may be signed in to the browser, it is the link's owner who acts.
    private static readonly Actor Subscriber = new("subscriber");

    /// <summary>Null if the token is not one of ours. Changes nothing.</summary>
    public async Task<Subscription?> ReadAsync(string token, CancellationToken cancellationToken)
    {
        if (await keys.FindAsync(UnsubscribeTokens.KeyPurpose, cancellationToken) is not { } key)
            return null;

        using var tokens = new UnsubscribeTokens(key);
        return tokens.Open(token);
    }

    /// <summary>Takes the address off the list, whichever member holds it now, and keeps it off if none does.</summary>
    public Task UnsubscribeAsync(Subscription subscription, CancellationToken cancellationToken)
    {
        currentActor.ActAs(Subscriber);
        var (db, (clientId, memberId, email)) = (database.Context, subscription);
        return db.InTransactionAsync(
            async () =>
            {
                await db.LockAddressesToBarAsync([email], cancellationToken);

                // An old app's member may be stored in a spelling that a search for the address does not find, or with no address at all.
                var stored = await db.ReadMemberAsync(memberId, cancellationToken);
                var address = StoredMember.AddressOf(email);
                if (stored?.ClientId == clientId && stored.Email != address
                    && (StoredMember.AddressOf(stored.Email) ?? stored.Email) == email)
                {
                    await unsubscriber.UnsubscribeAsync(memberId, Subscriber, byOwner: true, cancellationToken);
                }

                if (address is not null)
                {
                    var request = new SuppressionRequest(address, SuppressionReason.Unsubscribed, clientId, clock.GetUtcNow().UtcDateTime);
                    await departures.ApplyAsync([request], await departures.LookUpAsync([address], cancellationToken), cancellationToken);
                }
            },
            cancellationToken);
    }
}
