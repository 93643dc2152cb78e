namespace MemberValidator.Web;

/// <summary>One page of a list.</summary>
public sealed class Listing<T>
{
    internal Listing(IReadOnlyList<T> items, long? next) => (Items, Next) = (items, next);

    public IReadOnlyList<T> Items { get; }

    /// <summary>The <c>after</c> of the following page; null on the last.</summary>
    public long? Next { get; }

    internal Listing<TShown> Select<TShown>(Func<T, TShown> show) => new([.. Items.Select(show)], Next);
}
