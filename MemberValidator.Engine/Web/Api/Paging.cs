using System.Globalization;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>One page of a list. <paramref name="Next"/> is the <c>after</c> of the following page, and null on the last.</summary>
internal sealed record ListPage<T>(IReadOnlyList<T> Items, long Total, long? Next);

/// <summary>A list's query string. The values are read here, so that a bad one gets a problem document that names it.</summary>
internal readonly record struct Paging(string? Limit, string? After)
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    internal int Size => (int)Math.Min(Read(Limit, "limit", least: 1) ?? DefaultLimit, MaxLimit);

    internal long Start => Read(After, "after", least: 0) ?? 0;

    public async Task<IResult> AnswerAsync<TRecord, TItem>(
        IQueryable<TRecord> records, Func<TRecord, TItem> show, CancellationToken cancellationToken)
        where TRecord : EngineRecord
    {
        var (limit, after) = (Size, Start);
        var total = await records.LongCountAsync(cancellationToken);
        var page = await records.AsNoTracking().After(record => record.Id, after).Take(limit + 1).ToListAsync(cancellationToken);
        return ApiJson.Answer(
            new ListPage<TItem>([.. page.Take(limit).Select(show)], total, page.Count > limit ? page[limit - 1].Id : null));
    }

    private static long? Read(string? text, string name, int least) =>
        string.IsNullOrEmpty(text) ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= least ? value
        : throw new BadHttpRequestException($"'{name}' must be a whole number from {least} up.");
}
