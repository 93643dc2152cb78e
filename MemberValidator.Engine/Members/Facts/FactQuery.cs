using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Loads the facts for a batch in one round trip.</summary>
internal static class FactQuery
{
    /// <param name="emails">The addresses, in their stored form.</param>
    /// <param name="leaving">Members whose stored address the save in hand takes away, and which so count for nothing.</param>
    public static async Task<Facts> LoadAsync(
        DbContext db, long clientId, string[] emails, IReadOnlySet<long>? leaving, CancellationToken cancellationToken)
    {
        var facts = new Facts();
        await foreach (var row in Rows(db, clientId, emails).AsAsyncEnumerable().WithCancellation(cancellationToken))
        {
            if (row.Source != FactSource.Member || leaving?.Contains(row.Number) != true)
                facts.Add(row);
        }

        return facts;
    }

    // EF.Parameter sends each list as one value. The default, a parameter an item, is far slower and passes SQL Server's limit.
    // A host's query filters are ignored, as the unique index ignores them too.
    public static IQueryable<FactRow> Rows(DbContext db, long clientId, string[] emails)
    {
        var domains = Domains.Enclosing(emails);
        string[] values = [.. emails, .. domains];
        var clients = db.Query<ClientBase>();
        var members = db.Query<MemberBase>();

        var verdicts = db.Query<EmailAddressBase>()
            .Where(address => EF.Parameter(emails).Contains(address.Address))
            .Select(address => new FactRow { Source = FactSource.Verdict, Key = address.Address, Number = address.Id, Code = (int)address.Verdict, Verifier = address.Verifier, Suggestion = address.Suggestion, At = address.VerifiedAt });
        var client = clients
            .Where(client => client.Id == clientId)
            .Select(client => new FactRow { Source = FactSource.Client, Key = client.Exclusive ? FactRow.Exclusive : "", Number = client.Id, Code = client.MemberLimit ?? -1, Verifier = null, Suggestion = null, At = null });
        var count = clients
            .Where(client => client.Id == clientId && client.MemberLimit != null)
            .Select(client => new FactRow { Source = FactSource.ActiveMembers, Key = "", Number = members.LongCount(member => member.ClientId == client.Id && member.Status == MemberStatus.Active), Code = 0, Verifier = null, Suggestion = null, At = null });
        var existing = members
            .Where(member => EF.Parameter(emails).Contains(member.Email))
            .Where(member => member.ClientId == clientId || (member.Status == MemberStatus.Active && clients.Any(other => other.Id == member.ClientId && other.Exclusive)))
            .Select(member => new FactRow { Source = FactSource.Member, Key = member.Email, Number = member.Id, Code = member.ClientId != clientId ? FactRow.OfAnotherClient : member.Status == MemberStatus.Active ? 1 : member.Status == MemberStatus.Pending ? 0 : member.Status == MemberStatus.Unsubscribed ? 2 : 3, Verifier = null, Suggestion = null, At = null });
        var traps = db.Query<SpamTrapBase>()
            .Where(trap => EF.Parameter(values).Contains(trap.Value))
            .Select(trap => new FactRow { Source = FactSource.Trap, Key = trap.Value, Number = trap.Id, Code = 0, Verifier = null, Suggestion = null, At = null });
        var reservations = db.Query<ExclusivityBase>()
            .Where(reservation => EF.Parameter(values).Contains(reservation.Value))
            .Select(reservation => new FactRow { Source = FactSource.Reservation, Key = reservation.Value, Number = reservation.ClientId, Code = 0, Verifier = null, Suggestion = null, At = null });
        var suppressions = db.Query<SuppressionBase>()
            .Where(suppression => EF.Parameter(emails).Contains(suppression.Email) && (suppression.ClientId ?? clientId) == clientId)
            .Select(suppression => new FactRow { Source = FactSource.Suppression, Key = suppression.Email, Number = suppression.Id, Code = suppression.ClientId != null && suppression.Reason == SuppressionReason.Unsubscribed ? 1 : 0, Verifier = null, Suggestion = null, At = null });
        var rules = db.Query<AddressRuleBase>()
            .Where(rule => (rule.ClientId ?? clientId) == clientId && (rule.Kind == AddressRuleKind.RoleName || (rule.Kind == AddressRuleKind.Domain && EF.Parameter(domains).Contains(rule.Value))))
            .Select(rule => new FactRow { Source = rule.Kind == AddressRuleKind.Domain ? FactSource.DomainRule : FactSource.RoleRule, Key = rule.Value, Number = rule.Id, Code = rule.Allows ? 1 : 0, Verifier = null, Suggestion = null, At = null });

        return verdicts.Concat(client).Concat(count).Concat(existing).Concat(traps).Concat(reservations).Concat(suppressions).Concat(rules).IgnoreQueryFilters();
    }
}
