using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>One page of a list.</summary>
/// <param name="Total">Null if the caller asked for no count.</param>
/// <param name="Next">The <c>after</c> of the following page; null on the last.</param>
internal sealed record ListPage<T>(IReadOnlyList<T> Items, long? Total, long? Next);

/// <summary>A list's query string.</summary>
internal readonly record struct Paging(
    [property: Holds<int>] string? Limit, [property: Holds<long>] string? After, [property: Holds<bool>] string? Total)
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    internal int Size => (int)Math.Min(QueryValues.Number(Limit, "limit", least: 1) ?? DefaultLimit, MaxLimit);

    internal long Start => QueryValues.Number(After, "after", least: 0) ?? 0;

    public async Task<IResult> AnswerAsync<TRecord, TItem>(
        IQueryable<TRecord> records, Func<TRecord, TItem> show, CancellationToken cancellationToken)
        where TRecord : EngineRecord => ApiJson.Answer(await ReadAsync(records, show, cancellationToken));

    public async Task<ListPage<TItem>> ReadAsync<TRecord, TItem>(
        IQueryable<TRecord> records, Func<TRecord, TItem> show, CancellationToken cancellationToken)
        where TRecord : EngineRecord
    {
        var (limit, after) = (Size, Start);
        long? total = QueryValues.Flag(Total, "total") ?? true ? await records.LongCountAsync(cancellationToken) : null;
        var page = await records.AsNoTracking().After(record => record.Id, after).Take(limit + 1).ToListAsync(cancellationToken);
        return new ListPage<TItem>([.. page.Take(limit).Select(show)], total, page.Count > limit ? page[limit - 1].Id : null);
    }
}
