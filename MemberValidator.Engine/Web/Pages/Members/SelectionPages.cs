using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>Members/Selected</c>.</summary>
public sealed class SelectionModel
{
    /// <summary>Such as <c>unsubscribe</c>.</summary>
    public string Action { get; internal init; } = "";

    /// <summary>False while the page asks, and true once it reports.</summary>
    public bool IsDone { get; internal init; }

    /// <summary>Each member, with why nothing was done to it.</summary>
    public IReadOnlyList<(long Id, string Email, string? Refusal)> Members { get; internal init; } = [];
}

/// <summary>Acts on the members that were ticked in a list. It asks first, and then says what came of each.</summary>
[Scoped]
internal sealed class SelectionPages(PageRequest page, MemberActions actions)
{
    /// <summary>A ticked member's field is this and its id.</summary>
    private const string Tick = "member-";

    public async Task<IResult> ActAsync()
    {
        var ids = page.Form.Names.Where(name => name.StartsWith(Tick, StringComparison.Ordinal))
            .Select(name => FormValues.Id(name[Tick.Length..])).OfType<long>();
        var rows = await page.Db.Query<MemberBase>().WhereIn(page.Db, member => member.Id, ids).OrderByDescending(member => member.Id)
            .Select(member => new { member.Id, member.ClientId, member.Email }).ToListAsync(page.Aborted);
        rows.RemoveAll(row => !page.Actor.MayUse(row.ClientId));
        if (rows.Count == 0 || FormValues.Choice<MemberAction>(page.Form["action"]) is not { } action)
            return page.Problem(StatusCodes.Status422UnprocessableEntity, "nothing_selected");
        if (rows.TrueForAll(row => row.ClientId == rows[0].ClientId))
            page.Client = await page.Db.FindRecordAsync<ClientBase>(rows[0].ClientId, page.Aborted);

        var isConfirmed = page.Form.IsChecked("confirmed");
        var members = new List<(long, string, string?)>();
        foreach (var row in rows)
        {
            var errors = isConfirmed ? await actions.RunAsync(action, row.Id, page.Aborted) : null;
            members.Add((row.Id, row.Email, errors is [var first, ..] ? first.FullMessage : null));
        }

        return page.View("Members/Selected", new SelectionModel { Action = action.Code(), IsDone = isConfirmed, Members = members });
    }
}
