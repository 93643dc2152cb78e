using MemberValidator.Engine.Tests.Hosts.Sample;
using MemberValidator.Engine.Tests.Web.Browser;
using Microsoft.Playwright;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

[Collection(typeof(Chromium))]
public class HostLayoutMenuTests(Chromium.Process chromium)
{
    [Fact]
    public async Task Menu_under_a_hosts_header_has_a_button_only_when_narrow_and_opens_below_it()
    {
        await using var sample = await SampleHost.StartAsync();
        await using var tab = await OpenAsync(sample, "/member-validator/clients");
        var (button, menu) = (tab.Page.Locator(".mv-menu-button"), tab.Page.Locator(".mv-menu"));
        Assert.Equal((false, true), (await button.IsVisibleAsync(), await menu.IsVisibleAsync()));

        await tab.Page.SetViewportSizeAsync(Tab.PhoneWidth, 500);
        await Assertions.Expect(menu).ToBeHiddenAsync();
        await button.ClickAsync();

        var (pressed, opened) = (await button.BoundingBoxAsync(), await menu.BoundingBoxAsync());
        Assert.InRange(opened.Y, pressed.Y + pressed.Height, pressed.Y + pressed.Height + 20);
        Assert.InRange(opened.Y + opened.Height, 400, 500);
        Assert.InRange(opened.Width, Tab.PhoneWidth - 40, Tab.PhoneWidth);
    }

    [Fact]
    public async Task RazorPage_with_an_error_passes_the_audit()
    {
        await using var sample = await SampleHost.StartAsync();
        await using var tab = await OpenAsync(sample, "/readers/new");

        await tab.Field("Email").FillAsync("info@example.org");
        await tab.PressAsync("Add");

        await Assertions.Expect(tab.Page.Locator(".field-validation-error")).ToContainTextAsync("Email");
        await tab.AuditAsync("new-reader");
        Assert.Empty(tab.Faults);
    }

    private async Task<Tab> OpenAsync(SampleHost sample, string path)
    {
        // A tab starts from a DummyHost, whose key the sample shares.
        await using var start = await TestHost.StartAsync();
        var tab = await chromium.OpenAsync(start, TestHost.AdministratorKey);
        await tab.Page.GotoAsync(new Uri(sample.Url, path).AbsoluteUri);
        return tab;
    }
}
