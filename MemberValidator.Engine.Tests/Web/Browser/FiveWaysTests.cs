namespace MemberValidator.Engine.Tests.Web.Browser;

[Collection(typeof(Chromium))]
public class FiveWaysTests(Chromium.Process chromium)
{
    private static readonly HostSetup Development = new() { Environment = "Development" };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task DummyHost_with_or_without_scripts_makes_an_active_member_by_each_way(bool scripts)
    {
        await using var host = await TestHost.StartAsync(setup: Development);
        await using var tab = await chromium.OpenAsync(host, scripts: scripts);

        await tab.Page.GotoAsync("members/new");
        await tab.PressAsync("Sign in as the administrator");
        await AddAsync(tab, "by.admin@example.org");
        await tab.SeesAsync("Consent vouched for by administrator");

        await tab.Page.GotoAsync("/");
        await tab.PressAsync("Sign in as the demo client");
        await tab.FollowAsync("Add a member");
        await tab.Field("This person has agreed").CheckAsync();
        await AddAsync(tab, "by.client@example.org");
        await tab.SeesAsync("The member has been added");

        await tab.FollowAsync("Imports");
        await tab.Field("Choose a file").SetInputFilesAsync(
            new Microsoft.Playwright.FilePayload
            {
                Name = "a.csv",
                MimeType = "text/csv",
                Buffer = "email\nby.import@example.org"u8.ToArray(),
            });
        await tab.PressAsync("Preview");
        await tab.Field("Everyone in this file").CheckAsync();
        await tab.PressAsync("Import");
        await tab.SeesAsync("Import: a.csv");
        if (!scripts)
            await Eventually.ReadAsync(async () => await (await tab.Page.ReloadAsync())!.TextAsync(), html => html.Contains("Completed"));
        await tab.SeesAsync("Completed");

        await tab.Page.GotoAsync("/");
        await tab.PressAsync("Sign out");
        await tab.FollowAsync("Open the signup form");
        await tab.Field("Email").FillAsync("by.signup@example.org");
        await tab.PressAsync("Subscribe");
        await tab.SeesAsync("Check your inbox");
        await ConfirmAsync(host, tab, "by.signup@example.org");

        await tab.Page.GotoAsync("/dev/newsletter");
        await tab.FollowAsync("Refer a friend");
        await tab.Field("Your friend's email").FillAsync("by.referral@example.org");
        await tab.PressAsync("Send the invitation");
        await tab.SeesAsync("Thank you");
        await ConfirmAsync(host, tab, "by.referral@example.org");

        Assert.Equal(
            Enum.GetValues<MemberChannel>()
                .Select(channel => ($"by.{channel}@example.org".ToLowerInvariant(), channel, MemberStatus.Active)),
            (await host.AllAsync<Member>()).OrderBy(member => member.Id).Select(member => (member.Email, member.Channel, member.Status)));
        Assert.Equal("", tab.Faults);
    }

    [Fact]
    public async Task Home_for_a_newcomer_adds_a_member_and_refuses_info_in_a_click_each()
    {
        await using var host = await TestHost.StartAsync(setup: Development);
        await using var tab = await chromium.OpenAsync(host);

        await tab.Page.GotoAsync("/");
        await tab.SeesAsync("The verifier is None");
        await tab.AuditAsync("host/home");
        await tab.PressAsync("Try adding a member");
        await tab.PressAsync("ana@example.org");
        await tab.SeesAsync("ana@example.org is now a member");
        await tab.PressAsync("info@example.org");
        await tab.SeesAsync("is a shared mailbox");
        await tab.Field("Email").FillAsync("ana@example.org");
        await tab.SeesAsync("Email already subscribed");
        await tab.AuditAsync("host/form");

        await host.Anonymous.PostAsync($"clients/{(await host.AllAsync<Client>())[0].Id}/signups", new { email = "lena@example.org" });
        await host.NextMailAsync("lena@example.org");
        foreach (var tool in new[] { "mail", "newsletter" })
        {
            await tab.Page.GotoAsync($"/dev/{tool}");
            await tab.AuditAsync($"host/{tool}");
        }

        Assert.Equal("", tab.Faults);
    }

    private static async Task AddAsync(Tab tab, string email)
    {
        await tab.Field("Email").FillAsync(email);
        await tab.PressAsync("Add member");
    }

    private static async Task ConfirmAsync(TestHost host, Tab tab, string email)
    {
        await host.NextMailAsync(email);
        await tab.Page.GotoAsync("/dev/mail");
        await tab.Page.Locator("article", new() { HasText = $"To {email}" }).GetByText("Follow the link", new() { Exact = true })
            .ClickAsync();
        await tab.SeesAsync("Confirm your subscription");
        Assert.Equal(MemberStatus.Pending, (await host.AllAsync<Member>()).Single(member => member.Email == email).Status);
        await tab.PressAsync("Yes, subscribe me");
        await tab.SeesAsync("You're subscribed");
    }
}
