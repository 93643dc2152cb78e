namespace MemberValidator.Web;

/// <summary>One page of a list.</summary>
public sealed class Listing<T>
{
    internal Listing(IReadOnlyList<T> items, long? next) => (Items, Next) = (items, next);

    public IReadOnlyList<T> Items { get; }

    /// <summary>The <c>after</c> of the following page; null on the last.</summary>
    public long? Next { get; }

    /// <summary>
    /// Cuts a page from rows that were read with a limit of one more than its size. The extra row shows that another page follows.
    /// </summary>
    internal static Listing<T> Cut(List<T> rows, int size, Func<T, long> idOf) =>
        rows.Count > size ? new(rows[..size], idOf(rows[size - 1])) : new(rows, null);

    internal Listing<TShown> Select<TShown>(Func<T, TShown> show) => new([.. Items.Select(show)], Next);
}
