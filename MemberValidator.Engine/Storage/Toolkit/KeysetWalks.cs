using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace MemberValidator.Storage;

/// <summary>Reads by "after this key", never by an offset, so that the end of a million rows costs what the start does.</summary>
internal static class KeysetWalks
{
    /// <summary>The rows past a key, in the key's order; all of them if <paramref name="after"/> is null.</summary>
    public static IQueryable<T> After<T>(this IQueryable<T> rows, Expression<Func<T, long>> key, long? after, bool descending = false)
    {
        if (after is { } last)
        {
            var direction = descending ? ExpressionType.LessThan : ExpressionType.GreaterThan;
            var isPast = Expression.MakeBinary(direction, key.Body, KeyLists.Parameter(last));
            rows = rows.Where(Expression.Lambda<Func<T, bool>>(isPast, key.Parameters));
        }

        return descending ? rows.OrderByDescending(key) : rows.OrderBy(key);
    }

    /// <summary>
    /// Every row, one query to a batch. No reader stays open in between, so the caller may write, and may be slow.
    /// The key must be unique. Project with an initialiser, since EF cannot see through a constructor.
    /// </summary>
    public static async IAsyncEnumerable<List<T>> InBatchesAsync<T>(
        this IQueryable<T> rows, Expression<Func<T, long>> key, int size, long? after = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        while (await rows.After(key, after).Take(size).ToListAsync(cancellationToken) is [.., var last] batch)
        {
            var isFull = batch.Count == size;
            after = isFull ? key.Compile(preferInterpretation: true)(last) : null;
            yield return batch;
            if (!isFull)
                break;
        }
    }
}
