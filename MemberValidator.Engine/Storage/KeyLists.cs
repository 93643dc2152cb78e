using System.Linq.Expressions;

namespace MemberValidator.Storage;

internal static class KeyLists
{
    /// <summary>
    /// A list of keys for <c>Contains</c>, sent as one parameter. One for each key is far slower, and passes SQL Server's limit.
    /// </summary>
    public static Expression KeyList(this DbContext db, string[] keys)
    {
        // Told that there are thousands of keys, PostgreSQL reads a whole table of up to a million rows for each batch.
        // The inner SELECT hides their number, so it goes by the index.
        if (db.UsesPostgreSql())
            return db.Database.SqlQuery<string>($"""SELECT unnest((SELECT {keys})) AS "Value" """).Expression;

        Expression<Func<IEnumerable<string>>> parameter = () => EF.Parameter(keys);
        return parameter.Body;
    }
}
