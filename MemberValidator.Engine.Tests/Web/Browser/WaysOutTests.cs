using MemberValidator.Engine.Tests.Feedback;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.OptIn;

namespace MemberValidator.Engine.Tests.Web.Browser;

[Collection(typeof(Chromium))]
public class WaysOutTests(Chromium.Process chromium)
{
    [Fact]
    public async Task A_reader_joins_confirms_gets_the_newsletter_and_unsubscribes()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Environment = "Development" });
        await using var tab = await chromium.OpenAsync(host);

        await tab.Page.GotoAsync("/");
        await tab.FollowAsync("Open the signup form");
        await tab.Field("Email").FillAsync("lena@example.org");
        await tab.PressAsync("Subscribe");
        await tab.SeesAsync("Check your inbox");
        await tab.Page.GotoAsync((await host.NextMailAsync("lena@example.org")).Link.AbsoluteUri);
        await tab.PressAsync("Yes, subscribe me");
        await tab.SeesAsync("You're subscribed");

        await tab.Page.GotoAsync("/dev/newsletter");
        await tab.SeesAsync("List-Unsubscribe=One-Click");
        await tab.AuditAsync("leaving/newsletter");
        await tab.FollowAsync("Unsubscribe");
        await tab.SeesAsync("will stop sending mail to lena@example.org");
        await tab.AuditAsync("leaving/asked");
        Assert.Equal(MemberStatus.Active, Assert.Single(await host.AllAsync<Member>()).Status);

        await tab.PressAsync("Unsubscribe");
        await tab.SeesAsync("You're unsubscribed");
        await tab.AuditAsync("leaving/done");
        Assert.Equal(MemberStatus.Unsubscribed, Assert.Single(await host.AllAsync<Member>()).Status);
        await tab.FollowAsync("Sign up again");
        await tab.Field("Email").FillAsync("lena@example.org");
        Assert.Equal("", tab.Faults);
    }

    [Fact]
    public async Task An_administrator_finds_the_harmful_client_then_downloads_and_erases_a_person()
    {
        await using var rig = await OptInRig.StartAsync(Provider.Sqlite, null, "Jobs:RunInProcess=true");
        await using var tab = await chromium.OpenAsync(rig.Host, TestHost.AdministratorKey);
        var harmful = (await rig.Host.AddAsync(new Client { Name = "Daily Deals" })).Id;
        await rig.Host.Administrator.ImportAsync(harmful, ImportScenarios.ListOf(200));
        await rig.StoreAsync("p1@example.org", firstName: "Pat");
        await rig.ReturnAsync(Mails.Bounce(Mails.Recipient("p1@example.org")));
        string[] kinds = ["hard_bounce", "unsubscribe", "hard_bounce", "complaint", "unsubscribe"];
        await rig.ReportAsync(
            [.. Enumerable.Range(2, 60).Select(n =>
                new { email = $"p{n}@example.org", kind = kinds[n % 5], at = DateTime.UtcNow.AddDays(-(n * n % 23)) })]);

        await tab.Page.GotoAsync("./");
        await tab.AuditAsync("leaving/overview");
        await tab.FollowAsync("Daily Deals");
        await tab.SeesAsync("list.csv");
        await tab.AuditAsync("leaving/health");

        await tab.FollowAsync("A person's data");
        await tab.Field("Email").FillAsync("P1@example.org");
        await tab.PressAsync("Look up");
        await tab.SeesAsync("550 User unknown");
        await tab.AuditAsync("leaving/person");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.PressAsync("Download as JSON"));
        Assert.Contains("\"firstName\": \"Pat\"", await File.ReadAllTextAsync(await download.PathAsync()));

        await tab.PressAsync("Erase");
        await tab.SeesAsync("Tick the box");
        await tab.Field("I understand").CheckAsync();
        await tab.PressAsync("Erase");
        await tab.SeesAsync("The address has been erased");
        Assert.DoesNotContain("p1@example.org", await rig.Host.EmailsAsync());
        Assert.Equal("", tab.Faults);

        using var user = PageCaller.UserOf(rig.Host, harmful);
        Assert.Equal((403, 403), ((await user.GetAsync("people")).Status, (await user.PostAsync("people/erase")).Status));
    }
}
