using System.Buffers;
using MemberValidator.Models;

namespace MemberValidator.Web;

/// <summary>Pages by "after this record", never by an offset, so that the last page of a million costs what the first does.</summary>
internal static class Keyset
{
    public const int PageSize = 50;
    private static readonly SearchValues<char> Steppable = SearchValues.Create("0123456789abcdefghijklmnopqrstuvwxy");

    public static long? After(this PageRequest page) => Typed.Id(page.Query("after"));

    public static Task<Listing<T>> NewestAsync<T>(this PageRequest page, IQueryable<T> records)
        where T : EngineRecord
    {
        var after = page.After() ?? long.MaxValue;
        return page.TakeAsync(records.Where(record => record.Id < after).OrderByDescending(record => record.Id));
    }

    /// <summary>The records whose indexed text starts with the prefix, in the index's order.</summary>
    public static async Task<Listing<T>> StartingWithAsync<T>(this PageRequest page, IQueryable<T> records, string property, string prefix)
        where T : EngineRecord
    {
        var after = page.After() ?? 0;
        var from = after == 0 ? null : await records
            .Where(record => record.Id == after).Select(record => EF.Property<string>(record, property)).FirstOrDefaultAsync(page.Aborted);
        from ??= prefix;

        // LIKE alone uses no index under most collations, so a range narrows the search first.
#pragma warning disable CA1309, CA1310 // EF translates only these overloads; the database's collation decides.
        var matches = records.Where(record => string.Compare(EF.Property<string>(record, property), from) >= 0
            && EF.Property<string>(record, property).StartsWith(prefix)
            && (EF.Property<string>(record, property) != from || record.Id > after));
        if (UpperBound(prefix) is { } bound)
            matches = matches.Where(record => string.Compare(EF.Property<string>(record, property), bound) < 0);
#pragma warning restore CA1309, CA1310

        return await page.TakeAsync(matches.OrderBy(record => EF.Property<string>(record, property)).ThenBy(record => record.Id));
    }

    /// <summary>A text after all that start with the prefix. It steps a letter or digit, since collations agree on those.</summary>
    public static string? UpperBound(string prefix)
    {
        var last = prefix.AsSpan().LastIndexOfAny(Steppable);
        return last < 0 ? null : prefix[..last] + (prefix[last] == '9' ? 'a' : (char)(prefix[last] + 1));
    }

    private static async Task<Listing<T>> TakeAsync<T>(this PageRequest page, IQueryable<T> ordered)
        where T : EngineRecord
    {
        var records = await ordered.AsNoTracking().Take(PageSize + 1).ToListAsync(page.Aborted);
        return records.Count > PageSize ? new(records[..PageSize], records[PageSize - 1].Id) : new(records, null);
    }
}
