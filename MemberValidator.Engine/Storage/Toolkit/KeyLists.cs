using System.Linq.Expressions;

namespace MemberValidator.Storage;

/// <summary>Look-ups by a list of keys, sent as one parameter. One for each key is far slower, and passes SQL Server's limit.</summary>
internal static class KeyLists
{
    /// <summary>The rows whose key, a string or a long, is one of <paramref name="keys"/>.</summary>
    public static IQueryable<T> WhereIn<T, TKey>(
        this IQueryable<T> rows, DbContext db, Expression<Func<T, TKey>> key, IEnumerable<TKey> keys)
    {
        TKey[] list = [.. keys];
        var test = list is [var only]
            ? (Expression)Expression.Equal(key.Body, Parameter(only))
            : Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [typeof(TKey)], db.KeyList(list), key.Body);
        return rows.Where(Expression.Lambda<Func<T, bool>>(test, key.Parameters));
    }

    /// <summary>The list itself, for a query that is put together by hand.</summary>
    public static Expression KeyList<TKey>(this DbContext db, TKey[] keys)
    {
        // In order, the keys meet each index page once, and SQLite builds its own index of them in half the time.
        keys = [.. keys];
        Array.Sort(keys, StringComparer.Ordinal as IComparer<TKey>);

        // Told that there are thousands of keys, PostgreSQL reads a whole table of up to a million rows for each batch.
        // The inner SELECT hides their number, so it goes by the index.
        if (db.UsesPostgreSql())
            return db.Database.SqlQuery<TKey>($"""SELECT unnest((SELECT {keys})) AS "Value" """).Expression;
        Expression<Func<IEnumerable<TKey>>> parameter = () => EF.Parameter(keys);
        return parameter.Body;
    }

    /// <summary>A value that EF sends as a parameter. A constant would be compiled into a query of its own each time.</summary>
    public static Expression Parameter<T>(T value) => ((Expression<Func<T>>)(() => value)).Body;
}
