using MemberValidator.Engine.Tests.Web.Browser;
using MemberValidator.OptIn;

namespace MemberValidator.Engine.Tests.OptIn;

[Collection(typeof(Chromium))]
public sealed class FailingMailPageTests(Chromium.Process chromium)
{
    [Fact]
    public async Task Overview_shows_failing_mail_with_the_servers_words_as_text()
    {
        const string Reply = "553 5.7.1 <news@example.org>: Sender address rejected: <b>not owned</b> by user news";
        using var relay = new ScriptedRelay { AtRcpt = Reply };
        await using var rig = await OptInRig.StartAsync(settings: relay.Settings);
        await using var tab = await chromium.OpenAsync(rig.Host, TestHost.AdministratorKey);
        await rig.SignUpAsync();
        await rig.SignUpAsync("bo@example.org");
        await tab.Page.GotoAsync("");
        Assert.Equal(0, await tab.Page.Locator("#mv-failing-mail").CountAsync());

        await rig.RunAsync(MailSender.Kind);
        await tab.Page.ReloadAsync();
        await tab.SeesAsync("2 messages have failed and will be tried again.");
        await tab.SeesAsync(Reply);
        await tab.AuditAsync("failing mail");
        Assert.Empty(tab.Faults);

        rig.Clock.Advance(days: 8);
        await rig.RunAsync(MailSender.Kind);
        await tab.Page.ReloadAsync();
        await tab.SeesAsync("2 messages were given up in the last 24 hours.");
    }
}
