using MemberValidator.Members;
using MemberValidator.Members.Sweeping;
using MemberValidator.Models;
using MemberValidator.People;
using MemberValidator.Verification;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>One pass over stored members, for the views in <c>Checks</c>.</summary>
public sealed class CheckModel
{
    internal CheckModel(ListCheck check) =>
        (Status, RequestedBy, RequestedAt, Counts) =
            (check.Status, check.RequestedBy, check.CreatedAt, (check.Checked, check.Changed, check.Failed));

    /// <summary>Running, completed or cancelled.</summary>
    public ImportStatus Status { get; }

    public string RequestedBy { get; }

    public DateTime RequestedAt { get; }

    public (long Checked, long Changed, long Failed) Counts { get; }
}

/// <summary>The standing check, and what it found.</summary>
[Scoped]
internal sealed class StandingCheckPages(PageRequest page, StandingChecks checks)
{
    private const int ChecksShown = 5;

    public async Task<IResult> ShowAsync()
    {
        var latest = await checks.All.AsNoTracking().OrderByDescending(check => check.Id).Take(ChecksShown).ToListAsync(page.Aborted);
        var steps = await page.NewestAsync(checks.Findings);
        var members = await page.Db.ReadMembersAsync(steps.Items.Select(step => step.MemberId), page.Aborted);
        var findings = steps.Select(step =>
            (step.MemberId, members.GetValueOrDefault(step.MemberId)?.Email ?? "", step.Status, step.Reason, step.CreatedAt));
        return page.View("Checks/Standing", (latest.ConvertAll(check => new CheckModel(check)), findings));
    }

    public async Task<IResult> StartAsync()
    {
        await checks.StartAsync(page.Aborted);
        return page.Redirect("StandingCheck");
    }
}

/// <summary>Rechecking one client's list: what it would cost, and then its progress.</summary>
[Scoped]
internal sealed class RecheckPages(PageRequest page, Rechecks rechecks, VerdictService verdicts)
{
    public async Task<IResult> ShowAsync()
    {
        var state = await rechecks.StateOfAsync(page.Client!.Id, page.Aborted);
        return page.View(
            "Checks/Recheck", (state.Members, state.PaidCalls, verdicts.IsOff, state.Latest is null ? null : new CheckModel(state.Latest)));
    }

    public async Task<IResult> StartOrCancelAsync()
    {
        var clientId = page.Client!.Id;
        await (page.Form.IsChecked("cancel") ? rechecks.CancelAsync(clientId, page.Aborted) : rechecks.StartAsync(clientId, page.Aborted));
        return page.Redirect("ClientRecheck", new { clientId });
    }
}

/// <summary>Who was refused lately, and why.</summary>
[Scoped]
internal sealed class RefusalPages(PageRequest page, RefusalLog log)
{
    public async Task<IResult> ListAsync()
    {
        foreach (var filter in (string[])["q", "client", "channel"])
            page.Form[filter] = page.Query(filter);
        var clientId = FormValues.Id(page.Form["client"]);
        var attempts = await page.NewestAsync(await log.RecentAsync(
            SearchText.AsStored(page.Form["q"]), clientId, FormValues.Choice<MemberChannel>(page.Form["channel"]), page.Aborted));
        var names = await page.ClientNamesAsync(attempts.Items.Select(attempt => (long?)attempt.ClientId));
        var rows = attempts.Select(each => (each.Email, each.Code, names.GetValueOrDefault(each.ClientId), each.Channel, each.CreatedAt));
        return page.View("Checks/Refusals", (rows, await page.ClientChoicesAsync(clientId)));
    }
}
