using System.Globalization;
using System.Text;
using MemberValidator.Imports;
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
}

/// <summary>All members for an administrator, and one client's for that client.</summary>
[Scoped]
internal sealed class MemberListPages(PageRequest page)
{
    /// <summary>No index serves a search inside text, so one request reads no more rows than this.</summary>
    public const int MaxRowsSearched = 100_000;
    private const int ExportBatchSize = 2_000;

    private long? ClientId => page.Client?.Id ?? Typed.Id(page.Query("client"));

    public async Task<IResult> ListAsync()
    {
        foreach (var filter in (string[])["q", "status", "client"])
            page.Form[filter] = page.Query(filter);

        var (members, searchedInside) = await SearchAsync(page.Query("q"));
        var names = await page.ClientNamesAsync(page.Client is null ? members.Items.Select(member => (long?)member.ClientId) : []);
        return page.View("Members/Index", new MemberListModel
        {
            Members = members.Select(member => (member, names.GetValueOrDefault(member.ClientId))),
            Clients = page.Client is null ? await page.ClientChoicesAsync(ClientId) : [],
            SearchedInside = searchedInside,
        });
    }

    public Task<IResult> ExportAsync() =>
        Task.FromResult(Results.Stream(WriteCsvAsync, "text/csv; charset=utf-8", $"{page.Client!.Slug}-members.csv"));

    private IQueryable<MemberBase> Members(bool byAddress = false)
    {
        var members = page.Db.Query<MemberBase>().AsNoTracking();
        if (Typed.Choice<MemberStatus>(page.Query("status")) is { } status)
            members = members.Where(member => member.Status == status);

        // The "+ 0" keeps the planner off the client's index, by which it would read every member of a large client.
        return ClientId is not { } clientId ? members
            : byAddress ? members.Where(member => member.ClientId + 0 == clientId)
            : members.Where(member => member.ClientId == clientId);
    }

    private async Task<(Listing<MemberBase> Members, bool Inside)> SearchAsync(string typed)
    {
        if (typed.Length == 0)
            return (await page.NewestAsync(Members()), false);

        var stored = SearchText.AsStored(typed);
        if (page.Query("inside") != "true")
        {
            var starting = await page.StartingWithAsync(Members(byAddress: true), nameof(MemberBase.Email), stored);
            if (starting.Items.Count > 0 || page.After() is not null)
                return (starting, false);
        }

        return (await SearchInsideAsync(typed, stored), true);
    }

    private async Task<Listing<MemberBase>> SearchInsideAsync(string typed, string stored)
    {
        var after = page.After() ?? long.MaxValue;
        var firstUnread = await Members().Select(member => (long?)member.Id)
            .Where(id => id < after).OrderByDescending(id => id).Skip(MaxRowsSearched).FirstOrDefaultAsync(page.Aborted);

        // SQLite changes the case of ASCII letters only, so a name is also tried as typed and with capitals.
        var (floor, lower) = (firstUnread ?? 0, typed.ToLowerInvariant());
        var capitalized = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(lower);
#pragma warning disable CA1304, CA1311, CA1862 // EF translates only these overloads.
        var found = await page.NewestAsync(Members().Where(member => member.Id > floor && (member.Email.Contains(stored)
            || member.FullName.ToLower().Contains(lower) || member.FullName.Contains(typed) || member.FullName.Contains(capitalized))));
#pragma warning restore CA1304, CA1311, CA1862
        return new Listing<MemberBase>(found.Items, found.Next ?? firstUnread + 1);
    }

    // A batch at a time, so that a slow download holds neither memory nor an open reader.
    private async Task WriteCsvAsync(Stream response)
    {
        await using var csv = new StringWriter(CultureInfo.InvariantCulture);
        csv.Write('\uFEFF');
        SafeCsv.WriteRow(csv, ["Email", "First name", "Last name", "Status", "Channel", "Added"]);
        var rows = Members().Select(row => new { row.Id, row.Email, row.FirstName, row.LastName, row.Status, row.Channel, row.CreatedAt });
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
