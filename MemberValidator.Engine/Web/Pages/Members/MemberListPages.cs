using System.Globalization;
using System.Text;
using MemberValidator.Imports;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>Members/Index</c>.</summary>
public sealed class MemberListModel
{
    public Listing<(MemberBase Member, string? ClientName)> Members { get; internal init; } = null!;

    /// <summary>Empty on one client's own list.</summary>
    public IReadOnlyList<(string Value, string Text)> Clients { get; internal init; } = [];

    /// <summary>Whether the search looked inside addresses and names, and not only at the starts of addresses.</summary>
    public bool SearchedInside { get; internal init; }

    /// <summary>The size of the whole list. Empty past the first page and in a search, which should not wait for a count.</summary>
    public IReadOnlyList<(MemberStatus Status, long Count)> Sizes { get; internal init; } = [];

    /// <summary>Whether the client has reached its member limit.</summary>
    public bool IsFull { get; internal init; }
}

/// <summary>All members for an administrator, and one client's for that client.</summary>
[Scoped]
internal sealed class MemberListPages(PageRequest page)
{
    private const int ExportBatchSize = 2_000;

    private MemberFilter Filter => new(
        page.Client?.Id ?? FormValues.Id(page.Query("client")), FormValues.Choice<MemberStatus>(page.Query("status")),
        FormValues.Choice<MemberChannel>(page.Query("channel")), FormValues.Id(page.Query("importId")));

    private IQueryable<MemberBase> All => page.Db.Query<MemberBase>().AsNoTracking();

    public async Task<IResult> ListAsync()
    {
        foreach (var filter in (string[])["q", "status", "client", "channel", "importId"])
            page.Form[filter] = page.Query(filter);
        var start = await AddressStartAsync();
        var members = start is null
            ? await page.NewestAsync(Matching(start))
            : await page.StartingWithAsync(Filter.Of(All, byAddress: true), nameof(MemberBase.Email), start);
        var names = await page.ClientNamesAsync(page.Client is null ? members.Items.Select(member => (long?)member.ClientId) : []);
        var client = page.Client ?? (Filter.ClientId is { } id ? await page.Db.FindRecordAsync<ClientBase>(id, page.Aborted) : null);
        var size = page.After() is null && page.Query("q").Length == 0 ? await ListSize.OfAsync(page.Db, client, page.Aborted) : null;
        return page.View("Members/Index", new MemberListModel
        {
            Members = members.Select(member => (member, names.GetValueOrDefault(member.ClientId))),
            Clients = page.Client is null ? await page.ClientChoicesAsync(Filter.ClientId) : [],
            SearchedInside = start is null && page.Query("q").Length > 0,
            Sizes = size is null ? [] :
            [
                (MemberStatus.Active, size.Active), (MemberStatus.Pending, size.Pending), (MemberStatus.Unsubscribed, size.Unsubscribed),
                (MemberStatus.Undeliverable, size.Undeliverable),
            ],
            IsFull = size?.Full == true,
        });
    }

    public Task<IResult> ExportAsync() =>
        Task.FromResult(Results.Stream(WriteCsvAsync, SafeCsv.ContentType, $"{page.Client!.Slug}-members.csv"));

    /// <summary>What the search's addresses start with, which an index finds. Null if none does, or the search is to look inside.</summary>
    private async Task<string?> AddressStartAsync()
    {
        if (page.Query("q") is not { Length: > 0 } typed || page.Query("inside") == "true")
            return null;
        var start = SearchText.AsStored(typed);
        return await Matching(start).AnyAsync(page.Aborted) ? start : null;
    }

    private IQueryable<MemberBase> Matching(string? addressStart) =>
        addressStart is not null ? Filter.Of(All, byAddress: true).WhereStartsWith(nameof(MemberBase.Email), addressStart)
        : page.Query("q") is { Length: > 0 } typed ? Filter.Containing(All, typed, SearchText.AsStored(typed))
        : Filter.Of(All);

    // A batch at a time, so that a slow download holds neither memory nor an open reader.
    private async Task WriteCsvAsync(Stream response)
    {
        await using var csv = new StringWriter(CultureInfo.InvariantCulture);
        csv.Write('\uFEFF');
        SafeCsv.WriteRow(csv, ["Email", "First name", "Last name", "Status", "Channel", "Added"]);
        var rows = Matching(await AddressStartAsync())
            .Select(row => new { row.Id, row.Email, row.FirstName, row.LastName, row.Status, row.Channel, row.CreatedAt });
        await SendAsync();
        await foreach (var batch in rows.InBatchesAsync(row => row.Id, ExportBatchSize, cancellationToken: page.Aborted))
        {
            foreach (var row in batch)
            {
                var added = row.CreatedAt.ToString("u", CultureInfo.InvariantCulture);
                SafeCsv.WriteRow(csv, [row.Email, row.FirstName, row.LastName, row.Status.Code(), row.Channel.Code(), added]);
            }

            await SendAsync();
        }

        async Task SendAsync()
        {
            await response.WriteAsync(Encoding.UTF8.GetBytes(csv.ToString()), page.Aborted);
            csv.GetStringBuilder().Clear();
        }
    }
}
