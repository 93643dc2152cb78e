using System.Buffers;

namespace MemberValidator.Storage;

internal static class TextPrefixes
{
    private static readonly SearchValues<char> Steppable = SearchValues.Create("0123456789abcdefghijklmnopqrstuvwxy");

    /// <summary>The rows whose text starts with the prefix. LIKE alone uses no index under most collations, so a range helps.</summary>
    /// <param name="from">Where the range starts, if not at the prefix.</param>
    public static IQueryable<T> WhereStartsWith<T>(this IQueryable<T> rows, string property, string prefix, string? from = null)
        where T : class
    {
        from ??= prefix;
#pragma warning disable CA1309, CA1310 // EF translates only these overloads; the database's collation decides.
        rows = rows.Where(row => string.Compare(EF.Property<string>(row, property), from) >= 0
            && EF.Property<string>(row, property).StartsWith(prefix));
        return UpperBound(prefix) is { } bound ? rows.Where(row => string.Compare(EF.Property<string>(row, property), bound) < 0) : rows;
#pragma warning restore CA1309, CA1310
    }

    /// <summary>A text after all that start with the prefix. It steps a letter or digit, since collations agree on those.</summary>
    public static string? UpperBound(string prefix)
    {
        var last = prefix.AsSpan().LastIndexOfAny(Steppable);
        return last < 0 ? null : prefix[..last] + (prefix[last] == '9' ? 'a' : (char)(prefix[last] + 1));
    }
}
