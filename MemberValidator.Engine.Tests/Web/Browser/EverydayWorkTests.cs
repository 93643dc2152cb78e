using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Web.Browser;

[Collection(typeof(Chromium))]
public class EverydayWorkTests(Chromium.Process chromium)
{
    [Fact]
    public async Task Client_edits_ticks_and_deletes_members_and_sees_that_its_list_is_full()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync(memberLimit: 3);
        await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(3));
        await using var tab = await chromium.OpenAsync(host, PageCaller.KeyOf(host, client));

        await tab.Page.GotoAsync($"clients/{client}/members");
        await tab.SeesAsync("This list is full");
        await tab.AuditAsync("everyday/full");
        await tab.FollowAsync("p1@example.org");
        await tab.FollowAsync("Edit");
        await tab.Field("Email").FillAsync("ana@example.org");
        await tab.PressAsync("Save");
        await tab.SeesAsync("Permission must be confirmed");
        await tab.AuditAsync("everyday/edit");
        await tab.Field("This person has agreed").CheckAsync();
        await tab.PressAsync("Save");
        await tab.SeesAsync("The member has been saved");
        await tab.Page.GetByText("Delete", new() { Exact = true }).ClickAsync();
        await tab.PressAsync("Delete this member");
        await tab.SeesAsync("The member has been deleted");

        await tab.Field("Select p2@example.org").CheckAsync();
        await tab.Field("Select p3@example.org").CheckAsync();
        await tab.PressAsync("Continue");
        await tab.SeesAsync("Unsubscribe 2 members?");
        await tab.AuditAsync("everyday/selected");
        await tab.PressAsync("Unsubscribe");
        await tab.SeesAsync("2 members have been unsubscribed");

        Assert.Equal(("Unsubscribed Unsubscribed", ""), (await host.StatusesAsync(), tab.Faults));
    }

    [Fact]
    public async Task Administrator_reinstates_takes_off_for_a_block_removes_a_suppression_and_runs_the_checks()
    {
        await using var host =
            await TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:Verifier:Sweep:Enabled"] = "false" } });
        var client = await host.AddClientAsync();
        var ana = (await host.CertifyAsync(client, "ana@example.org")).Member.Id;
        await host.Administrator.PostAsync($"members/{ana}/unsubscribe");
        await host.AddAsync(new Suppression { Email = "bo@example.net", Reason = SuppressionReason.Complained });
        await host.AddUncheckedAsync(client, "bo@example.net");
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey);

        await tab.Page.GotoAsync($"members/{ana}");
        await tab.Page.GetByText("Reinstate", new() { Exact = true }).ClickAsync();
        await tab.PressAsync("Reinstate this member");
        await tab.SeesAsync("Reason can't be blank");
        await tab.AuditAsync("everyday/reinstate");
        await tab.Field("Reason").FillAsync("I pressed the wrong button.");
        await tab.PressAsync("Reinstate this member");
        await tab.SeesAsync("I pressed the wrong button.");
        await tab.AuditAsync("everyday/history");

        await tab.FollowAsync("Blocks and allows");
        await tab.Field("Domain or role name").FillAsync("example.org");
        await tab.PressAsync("Add");
        await tab.AuditAsync("everyday/blocked");
        await tab.FollowAsync("See who");
        await tab.AuditAsync("everyday/matches");
        await tab.PressAsync("Take 1 member off");
        await tab.SeesAsync("have been taken off");

        await tab.FollowAsync("Standing check");
        await tab.PressAsync("Check now");
        await tab.SeesAsync("Reported the mail as spam");
        await tab.AuditAsync("everyday/standing");

        await tab.FollowAsync("Suppressions");
        await tab.FollowAsync("Remove bo@example.net");
        await tab.SeesAsync("asked not to be mailed");
        await tab.AuditAsync("everyday/unsuppress");
        await tab.PressAsync("Remove the suppression");
        await tab.SeesAsync("This list is empty");

        await tab.Page.GotoAsync($"clients/{client}/recheck");
        await tab.PressAsync("Start the recheck");
        await tab.SeesAsync("Members checked: 0");
        await tab.AuditAsync("everyday/recheck");
        Assert.Equal(("Unsubscribed Unsubscribed", ""), (await host.StatusesAsync(), tab.Faults));
    }
}
