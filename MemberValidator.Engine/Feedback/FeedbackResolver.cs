using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Feedback;

/// <summary>Works out whom and which client each event is about. It writes nothing.</summary>
[Scoped]
internal sealed class FeedbackResolver(EngineDatabase database, SigningKeys keys)
{
    /// <summary>Each event comes back with its address normalised, and with its reference only if that is genuine.</summary>
    public async Task<List<FeedbackResult>> ResolveAsync(IReadOnlyList<FeedbackEvent> events, CancellationToken cancellationToken)
    {
        var db = database.Context;
        var key = events.Any(each => each.Reference is not null) ? await keys.FindAsync(References.KeyPurpose, cancellationToken) : null;
        using var references = key is null ? null : new References(key);
        var claims = events.Select(each => references?.Read(each.Reference)).ToList();

        var memberIds = claims.OfType<ReferenceClaim>().Select(claim => claim.MemberId).Distinct().ToList();
        var stored = memberIds.Count == 0 ? [] : await db.AllMembers()
            .WhereIn(db, member => member.Id, memberIds)
            .Select(member => new { member.Id, member.Email }).ToDictionaryAsync(each => each.Id, each => each.Email, cancellationToken);

        var named = events.Zip(claims, (each, claim) => claim is { } genuine
            ? each with { Email = RecipientOf(genuine, each.Email), ClientId = genuine.ClientId }
            : each with { Email = StoredMember.AddressOf(each.Email), Reference = null }).ToList();

        var clientIds = named.Select(each => each.ClientId).OfType<long>().Distinct().ToList();
        var clients = clientIds.Count == 0 ? [] : await db.Query<ClientBase>().IgnoreQueryFilters()
            .WhereIn(db, client => client.Id, clientIds)
            .Select(client => client.Id).ToHashSetAsync(cancellationToken);

        return named.ConvertAll<FeedbackResult>(each => each switch
        {
            { Email: null } => new(each, FeedbackOutcome.NoRecipient),
            _ when each.ClientId is not { } clientId || clients.Contains(clientId) => new(each, FeedbackOutcome.Accepted),
            { Kind: FeedbackKind.Complaint or FeedbackKind.Unsubscribe } => new(each, FeedbackOutcome.NoClient),
            _ => new(each with { ClientId = null }, FeedbackOutcome.Accepted),
        });

        // A reference holds a hash of the address that was mailed. The member may have another address by now, and a report may name
        // anyone, so the event goes to whichever of the two matches that hash.
        string? RecipientOf(ReferenceClaim claim, string? reported) => new[] { stored.GetValueOrDefault(claim.MemberId), reported }
            .Select(StoredMember.AddressOf).FirstOrDefault(email => email is not null && references!.TagOf(email) == claim.AddressTag);
    }
}
