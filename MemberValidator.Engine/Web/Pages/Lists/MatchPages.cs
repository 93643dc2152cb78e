using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The active members that a block or a reservation covers, and the way to take them off.</summary>
[Scoped]
internal sealed class MatchPages(PageRequest page, RuleMatches matches)
{
    private const int MembersShown = 20;

    public async Task<IResult> ShowAsync<T>()
        where T : EngineRecord
    {
        if (await page.Db.FindRecordAsync<T>(page.RouteId(), page.Aborted) is not { } entry)
            return page.NotFound();
        var (count, some) = (0L, new List<(long Id, string Email)>());
        await foreach (var batch in matches.FindAsync(entry, page.Aborted))
        {
            count += batch.Count;
            some.AddRange(batch.Take(MembersShown - some.Count).Select(row => (row.Id, row.Email)));
        }

        return page.View("Lists/Matches", (entry.Id, ListEntry.Of(entry)!.Given ?? "", count, some));
    }

    public async Task<IResult> TakeOffAsync<T>(string list)
        where T : EngineRecord
    {
        if (await page.Db.FindRecordAsync<T>(page.RouteId(), page.Aborted) is not { } entry)
            return page.NotFound();
        await matches.TakeOffAsync(entry, page.Aborted);
        return page.Redirect(list, new { done = SuccessNotice.TakenOff.Code() });
    }
}
