using System.Linq.Expressions;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Loads the facts for a batch in one round trip.</summary>
internal sealed class FactQuery
{
    private const int DomainsOfOneAddress = 3;
    private readonly FactTemplate _template;
    private readonly Func<DbContext, long, string, string, string, string, string, IAsyncEnumerable<FactRow>> _forOne;

    private FactQuery(DbContext db)
    {
        _template = new FactTemplate(db);

        // A form's look-up is compiled, since EF takes longer to recognise a query this size than the database takes to run it.
        var (context, clientId) = (Expression.Parameter(typeof(DbContext), "db"), Expression.Parameter(typeof(long), "clientId"));
        var (email, untagged) = (Expression.Parameter(typeof(string), "email"), Expression.Parameter(typeof(string), "untagged"));
        var domains = Enumerable.Range(0, DomainsOfOneAddress)
            .Select(each => Expression.Parameter(typeof(string), $"domain{each}")).ToArray();
        var query = _template.Fill(clientId, ArrayOf([email]), ArrayOf(domains), ArrayOf([email, untagged, .. domains]));
        _forOne = EF.CompileAsyncQuery(
            Expression.Lambda<Func<DbContext, long, string, string, string, string, string, IQueryable<FactRow>>>(
                query, [context, clientId, email, untagged, .. domains]));
    }

    /// <param name="emails">The addresses, in their stored form.</param>
    public static async Task<Facts> LoadAsync(
        DbContext db, long clientId, string[] emails, UnsavedFacts unsaved, CancellationToken cancellationToken)
    {
        var query = db.Model.GetOrAddRuntimeAnnotationValue("MemberValidator:FactQuery", static context => new FactQuery(context!), db);
        var facts = new Facts();
        await foreach (var row in query.Rows(db, clientId, emails, Domains.Enclosing(emails)).WithCancellation(cancellationToken))
        {
            if (unsaved.Leaving.Count == 0 || !unsaved.Leaving.Contains((row.Source, row.Id)))
                facts.Add(row, clientId);
        }

        unsaved.Bars.ForEach(facts.Bars.Add);
        facts.Client = unsaved.Clients.GetValueOrDefault(clientId) ?? facts.Client;
        return facts;
    }

    private IAsyncEnumerable<FactRow> Rows(DbContext db, long clientId, string[] emails, string[] domains)
    {
        if (emails.Length <= 1 && domains.Length <= DomainsOfOneAddress)
        {
            var email = At(emails, 0);
            return _forOne(db, clientId, email, Bars.WithoutTag(email) ?? "", At(domains, 0), At(domains, 1), At(domains, 2));
        }

        var query = _template.Fill(
            KeyLists.Parameter(clientId), db.KeyList(emails), db.KeyList(domains), db.KeyList([.. Bars.WithAndWithoutTags(emails), .. domains]));
        return db.Query<ClientBase>().Provider.CreateQuery<FactRow>(query).AsAsyncEnumerable();
    }

    private static string At(string[] keys, int index) => index < keys.Length ? keys[index] : "";

    private static NewArrayExpression ArrayOf(Expression[] items) => Expression.NewArrayInit(typeof(string), items);
}
