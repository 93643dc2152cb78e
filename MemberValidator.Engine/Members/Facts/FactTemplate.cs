using System.Linq.Expressions;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.Query;

namespace MemberValidator.Members;

/// <summary>The query for all of a batch's facts, with blanks where its client and its keys go.</summary>
internal sealed class FactTemplate(DbContext db)
{
    private readonly Expression _query = new Filler([]).Visit(Rows(db).Expression);

    private static long ClientId => throw Blank();

    private static IEnumerable<string> Emails => throw Blank();

    private static IEnumerable<string> Domains => throw Blank();

    private static IEnumerable<string> EmailsAndDomains => throw Blank();

    private static IEnumerable<string> Hashes => throw Blank();

    public Expression Fill(Expression clientId, Expression emails, Expression domains, Expression emailsAndDomains, Expression hashes) =>
        new Filler(new()
        {
            [nameof(ClientId)] = clientId,
            [nameof(Emails)] = emails,
            [nameof(Domains)] = domains,
            [nameof(EmailsAndDomains)] = emailsAndDomains,
            [nameof(Hashes)] = hashes,
        }).Visit(_query);

    // Conditions on the client are written as "(condition ? id : -1) != -1", which no index serves and which PostgreSQL expects
    // most rows to pass. Otherwise it may read all of a client's rows, or compare each of them with every key.
    // A host's query filters are ignored, as the unique index ignores them too.
    private static IQueryable<FactRow> Rows(DbContext db) => db.Query<EmailAddressBase>()
        .Where(address => Emails.Contains(address.Address))
        .Select(address => new FactRow
        {
            Source = FactSource.Verdict,
            Key = address.Address,
            Id = address.Id,
            Code = (int)address.Verdict,
            Verifier = address.Verifier,
            Suggestion = address.Suggestion,
            At = address.VerifiedAt,
        })
        .Concat(Client(db.Query<ClientBase>().Where(client => client.Id == ClientId), db.Query<MemberBase>(), db.Query<ListTally>()))
        .Concat(Members(db.Query<MemberBase>(), db.Query<ClientBase>()))
        .Concat(db.Query<SpamTrapBase>()
            .Where(trap => EmailsAndDomains.Contains(trap.Value))
            .Select(trap => Row(FactSource.Trap, trap.Value, trap.Id, 0, trap.CreatedAt)))
        .Concat(db.Query<ExclusivityBase>()
            .Where(reservation => EmailsAndDomains.Contains(reservation.Value))
            .Select(reservation => Row(FactSource.Reservation, reservation.Value, reservation.ClientId, 0, reservation.CreatedAt)))
        .Concat(db.Query<SuppressionBase>()
            .Where(each => Emails.Contains(each.Email) && ((each.ClientId ?? ClientId) == ClientId ? each.Id : -1) != -1)
            .Select(each => Row(
                each.ClientId == null ? FactSource.GlobalSuppression : FactSource.Suppression, each.Email, each.Id, (int)each.Reason,
                each.CreatedAt)))
        .Concat(Rules(db.Query<AddressRuleBase>().Where(rule => ((rule.ClientId ?? ClientId) == ClientId ? rule.Id : -1) != -1)))
        .Concat(db.Query<SigningKey>()
            .Where(key => key.Purpose == ErasedAddress.KeyPurpose)
            .Select(key => Row(FactSource.ErasureKey, key.Secret, 0, 0, null)))
        .Concat(db.Query<ErasedAddress>()
            .Where(each => Hashes.Contains(each.Hash) && ((each.ClientId ?? ClientId) == ClientId ? each.Id : -1) != -1)
            .Select(each => Row(
                FactSource.Erasure, each.Hash, each.Id, each.Complained ? (int)BarKind.Complaint : (int)BarKind.Unsubscribe,
                each.CreatedAt)))
        .IgnoreQueryFilters();

    private static IQueryable<FactRow> Client(
        IQueryable<ClientBase> client, IQueryable<MemberBase> members, IQueryable<ListTally> tallies) =>
        client.Select(it => Row(FactSource.Client, it.Exclusive ? FactRow.Exclusive : "", it.Id, it.MemberLimit ?? FactRow.NoLimit, null))
            .Concat(tallies.Where(tally => tally.ClientId == ClientId)
                .Select(tally => Row(FactSource.Tally, "", tally.LastMemberId, tally.Members, tally.CountedAt)))
            .Concat(client.Where(it => it.MemberLimit != null).Select(it => Row(
                FactSource.NewerActiveMembers, "", it.Id,
                members.Count(member => member.ClientId == it.Id && member.Status == MemberStatus.Active
                    && member.Id > (tallies.Where(tally => tally.ClientId == ClientId).Max(tally => (long?)tally.LastMemberId)
                        ?? long.MinValue)),
                null)));

    // The status is compared and not cast, since an old app may store it as text.
    private static IQueryable<FactRow> Members(IQueryable<MemberBase> members, IQueryable<ClientBase> clients) => members
        .Where(member => Emails.Contains(member.Email))
        .Where(member => (member.ClientId == ClientId
            || (member.Status == MemberStatus.Active && clients.Any(other => other.Id == member.ClientId && other.Exclusive))
            ? member.Id : -1) != -1)
        .Select(member => Row(
            FactSource.Member,
            member.Email,
            member.Id,
            member.ClientId != ClientId ? FactRow.OfAnotherClient
                : member.Status == MemberStatus.Active ? (int)MemberStatus.Active
                : member.Status == MemberStatus.Pending ? (int)MemberStatus.Pending
                : member.Status == MemberStatus.Undeliverable ? (int)MemberStatus.Undeliverable
                : (int)MemberStatus.Unsubscribed,
            member.CreatedAt));

    private static IQueryable<FactRow> Rules(IQueryable<AddressRuleBase> rules) => rules
        .Where(rule => rule.Kind == AddressRuleKind.Domain && Domains.Contains(rule.Value))
        .Select(rule => Row(FactSource.DomainRule, rule.Value, rule.Id, rule.Allows ? 1 : 0, null))
        .Concat(rules
            .Where(rule => rule.Kind == AddressRuleKind.RoleName)
            .Select(rule => Row(FactSource.RoleRule, rule.Value, rule.Id, rule.Allows ? 1 : 0, null)));

    private static FactRow Row(FactSource source, string key, long id, int code, DateTime? at) => throw Blank();

    private static InvalidOperationException Blank() => new("This is a blank in a query, and is never run.");

    private sealed class Filler(Dictionary<string, Expression> blanks) : ExpressionVisitor
    {
        // Every side of a union must set every property.
        private static readonly Expression<Func<FactSource, string, long, int, DateTime?, FactRow>> NewRow = (source, key, id, code, at) =>
            new FactRow { Source = source, Key = key, Id = id, Code = code, Verifier = null, Suggestion = null, At = at };

        protected override Expression VisitMember(MemberExpression node) => node switch
        {
            _ when node.Member.DeclaringType == typeof(FactTemplate) => Visit(blanks.GetValueOrDefault(node.Member.Name)) ?? node,
            { Expression: ConstantExpression closure, Member: System.Reflection.FieldInfo field }
                when field.GetValue(closure.Value) is IQueryable table => Visit(table.Expression),
            _ => base.VisitMember(node),
        };

        protected override Expression VisitMethodCall(MethodCallExpression node) => node.Method.DeclaringType == typeof(FactTemplate)
            ? new ReplacingExpressionVisitor(NewRow.Parameters, Visit(node.Arguments)).Visit(NewRow.Body)
            : base.VisitMethodCall(node);

        // The template serves every context of its model, not only the one that it was built from.
        protected override Expression VisitExtension(Expression node) =>
            node is QueryRootExpression root ? root.DetachQueryProvider() : node;
    }
}
