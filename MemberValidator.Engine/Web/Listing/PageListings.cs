using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Web;

/// <summary>The page of a list that comes after the record named in the query string.</summary>
internal static class PageListings
{
    public const int PageSize = 50;

    public static long? After(this PageRequest page) => FormValues.Id(page.Query("after"));

    public static Task<Listing<T>> NewestAsync<T>(this PageRequest page, IQueryable<T> records)
        where T : EngineRecord => page.TakeAsync(records.After(record => record.Id, page.After(), descending: true));

    /// <summary>The records whose indexed text starts with the prefix, in the index's order.</summary>
    public static async Task<Listing<T>> StartingWithAsync<T>(this PageRequest page, IQueryable<T> records, string property, string prefix)
        where T : EngineRecord
    {
        var after = page.After() ?? 0;
        var from = after == 0 ? null : await records
            .Where(record => record.Id == after).Select(record => EF.Property<string>(record, property)).FirstOrDefaultAsync(page.Aborted);
        var matches = records.WhereStartsWith(property, prefix, from)
            .Where(record => EF.Property<string>(record, property) != from || record.Id > after);
        return await page.TakeAsync(matches.OrderBy(record => EF.Property<string>(record, property)).ThenBy(record => record.Id));
    }

    private static async Task<Listing<T>> TakeAsync<T>(this PageRequest page, IQueryable<T> ordered)
        where T : EngineRecord
    {
        var records = await ordered.AsNoTracking().Take(PageSize + 1).ToListAsync(page.Aborted);
        return Listing<T>.Cut(records, PageSize, record => record.Id);
    }
}
