using System.Collections.Concurrent;
using System.Linq.Expressions;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Loads the facts for a batch in one round trip.</summary>
internal sealed class FactQuery
{
    private const int DomainsOfOneAddress = 3;
    private readonly FactTemplate _template;
    private readonly Func<DbContext, long, string, string, string, string, string, string, IAsyncEnumerable<FactRow>> _forOne;

    // The key of erased addresses' hashes, as last seen in each database that has one.
    private readonly ConcurrentDictionary<string, string?> _erasureKeys = new();

    private FactQuery(DbContext db)
    {
        _template = new FactTemplate(db);

        // A form's look-up is compiled, since EF takes longer to recognise a query this size than the database takes to run it.
        var (context, clientId) = (Expression.Parameter(typeof(DbContext), "db"), Expression.Parameter(typeof(long), "clientId"));
        var (email, untagged) = (Expression.Parameter(typeof(string), "email"), Expression.Parameter(typeof(string), "untagged"));
        var domains = Enumerable.Range(0, DomainsOfOneAddress)
            .Select(each => Expression.Parameter(typeof(string), $"domain{each}")).ToArray();
        var hash = Expression.Parameter(typeof(string), "hash");
        var query = _template.Fill(clientId, ArrayOf([email]), ArrayOf(domains), ArrayOf([email, untagged, .. domains]), ArrayOf([hash]));
        _forOne = EF.CompileAsyncQuery(
            Expression.Lambda<Func<DbContext, long, string, string, string, string, string, string, IQueryable<FactRow>>>(
                query, [context, clientId, email, untagged, hash, .. domains]));
    }

    /// <param name="emails">The addresses, in their stored form.</param>
    public static async Task<Facts> LoadAsync(
        DbContext db, long clientId, string[] emails, UnsavedFacts unsaved, CancellationToken cancellationToken)
    {
        var query = db.Model.GetOrAddRuntimeAnnotationValue("MemberValidator:FactQuery", static context => new FactQuery(context!), db);
        var (rows, emailsByHash) = await query.ReadAsync(db, clientId, emails, cancellationToken);
        var facts = new Facts();
        foreach (var row in rows.Where(row => unsaved.Leaving.Count == 0 || !unsaved.Leaving.Contains((row.Source, row.Id))))
            facts.Add(row, clientId);

        ErasureBars(rows, emailsByHash, clientId).ForEach(facts.Bars.Add);
        unsaved.Bars.ForEach(facts.Bars.Add);
        facts.Client = unsaved.Clients.GetValueOrDefault(clientId) ?? facts.Client;
        return facts;
    }

    /// <summary>
    /// An erasure bars as an unsubscribe from this client would, so the owner may sign up. Once the owner has confirmed, or an
    /// administrator has overridden it, the member's own standing takes over here. The hash goes on holding for other clients.
    /// </summary>
    private static List<Bar> ErasureBars(List<FactRow> rows, Dictionary<string, string> emailsByHash, long clientId)
    {
        if (rows.FindAll(row => row.Source == FactSource.Erasure) is not [_, ..] erasures)
            return [];

        var returned = rows
            .Where(row => row is { Source: FactSource.Member, Code: not (FactRow.OfAnotherClient or (int)MemberStatus.Pending) })
            .Select(row => row.Key).ToHashSet();
        return
        [
            .. from row in erasures
               let email = emailsByHash[row.Key]
               let kind = (BarKind)row.Code
               where kind == BarKind.Complaint || !returned.Contains(email)
               select new Bar(email, kind, row.At.GetValueOrDefault(), clientId),
        ];
    }

    /// <summary>
    /// Hashes need their key before the query runs, so the key is remembered, and the query reads it too. It runs a second time only
    /// when it finds a key that this process had not seen. Until somebody is erased there is no key, and nothing is hashed.
    /// </summary>
    private async Task<(List<FactRow> Rows, Dictionary<string, string> EmailsByHash)> ReadAsync(
        DbContext db, long clientId, string[] emails, CancellationToken cancellationToken)
    {
        var database = db.Database.GetConnectionString() ?? "";
        var key = _erasureKeys.GetValueOrDefault(database);
        while (true)
        {
            var emailsByHash = key is null ? [] : KeyedHasher.ByHash(emails, Convert.FromHexString(key));
            var rows = await Rows(db, clientId, emails, Domains.Enclosing(emails), [.. emailsByHash.Keys]).ToListAsync(cancellationToken);
            var stored = rows.Find(row => row.Source == FactSource.ErasureKey)?.Key;
            if (stored == key)
                return (rows, emailsByHash);
            _erasureKeys[database] = key = stored;
        }
    }

    private IAsyncEnumerable<FactRow> Rows(DbContext db, long clientId, string[] emails, string[] domains, string[] hashes)
    {
        if (emails.Length <= 1 && domains.Length <= DomainsOfOneAddress)
        {
            var email = At(emails, 0);
            return _forOne(
                db, clientId, email, Bars.WithoutTag(email) ?? "", At(hashes, 0), At(domains, 0), At(domains, 1), At(domains, 2));
        }

        var query = _template.Fill(
            KeyLists.Parameter(clientId), db.KeyList(emails), db.KeyList(domains),
            db.KeyList([.. Bars.WithAndWithoutTags(emails), .. domains]), db.KeyList(hashes));
        return db.Query<ClientBase>().Provider.CreateQuery<FactRow>(query).AsAsyncEnumerable();
    }

    private static string At(string[] keys, int index) => index < keys.Length ? keys[index] : "";

    private static NewArrayExpression ArrayOf(Expression[] items) => Expression.NewArrayInit(typeof(string), items);
}
