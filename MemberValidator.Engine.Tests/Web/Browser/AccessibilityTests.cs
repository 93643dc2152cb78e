using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Web.Browser;

[Collection(typeof(Chromium))]
public class AccessibilityTests(Chromium.Process chromium)
{
    [Fact]
    public async Task Pages_in_light_and_dark_wide_and_narrow_have_no_fault()
    {
        await using var host = await TestHost.StartAsync();
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey);
        var data = await Showcase.AddToAsync(host);
        await Showcase.AddHistoryAsync(host);

        foreach (var path in data.Pages.Append("members/0"))
        {
            await tab.Page.GotoAsync($"./{path}");
            await tab.AuditAsync($"page/{Regex.Replace(path, "[0-9a-f]{20,}", "token")}");
        }

        await tab.Page.GotoAsync("spot-check");
        await tab.Field("Email").FillAsync("old.box@example.com");
        await tab.PressAsync("Check");
        await tab.SeesAsync("No client can add it");
        await tab.AuditAsync("verdict");
        await tab.Page.GotoAsync($"confirm/{data.Confirm}");
        await tab.PressAsync("Yes, subscribe me");
        await tab.SeesAsync("You're subscribed");
        await tab.AuditAsync("confirmed");

        await using var client = await chromium.OpenAsync(host, PageCaller.KeyOf(host, data.ClientId));
        await client.Page.GotoAsync($"clients/{data.ClientId}/members/new");
        await client.Field("Email").FillAsync("info@gmial.com");
        await client.PressAsync("Add member");
        await client.SeesAsync("There are 2 problems");
        await client.AuditAsync("refused");

        Assert.Equal("", tab.Faults + client.Faults);
    }

    [Fact]
    public async Task Pages_in_Spanish_fit_a_phone()
    {
        await using var host = await TestHost.StartAsync();
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey, locale: "es-ES");
        await tab.Page.SetViewportSizeAsync(Tab.PhoneWidth, 700);

        foreach (var path in (await Showcase.AddToAsync(host)).Pages)
        {
            await tab.Page.GotoAsync($"./{path}");
            var fit = await tab.Page.EvaluateAsync<string>("`${document.documentElement.lang} ${document.documentElement.scrollWidth}`");
            Assert.Equal((path, "es 360"), (path, fit));
        }
    }

    [Fact]
    public async Task Audit_of_a_page_with_planted_faults_finds_each()
    {
        await using var host = await TestHost.StartAsync();
        await using var tab = await chromium.OpenAsync(host);
        await tab.Page.GotoAsync("join/nobody");

        await tab.Page.EvaluateAsync("""document.body.innerHTML += "<input size=99 style=color:red>" """);
        await tab.Page.EvaluateAsync("""document.querySelector("input").style.minWidth = "900px" """);
        await tab.AuditAsync("planted");

        Assert.All(["Content Security Policy", ": label in", "scrolls sideways at 360"], fault => Assert.Contains(fault, tab.Faults));
    }

    [Fact]
    public async Task Menu_on_a_phone_with_no_script_opens_by_keyboard()
    {
        await using var host = await TestHost.StartAsync();
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey, scripts: false);
        await tab.Page.SetViewportSizeAsync(Tab.PhoneWidth, 700);
        await tab.Page.GotoAsync("./");

        // The skip link, the brand, the menu's button; then its second link.
        foreach (var key in new[] { "Tab", "Tab", "Tab", "Enter", "Tab", "Tab", "Enter" })
            await tab.Page.Keyboard.PressAsync(key);

        await tab.SeesAsync("There are no members yet");
    }
}
