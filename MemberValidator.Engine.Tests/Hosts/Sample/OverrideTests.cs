extern alias sample;

using MemberValidator.Engine.Tests.Verification.StandIns;

namespace MemberValidator.Engine.Tests.Hosts.Sample;

public class OverrideTests
{
    [Fact]
    public async Task Rules_are_added_removed_and_replaced()
    {
        await using var host = await SampleHost.StartAsync();

        Assert.Equal("firstName: blank", (await host.AddAsync("ana@example.org", "client")).Outcome);
        Assert.Equal("201", (await host.AddAsync("ana@example.org", "client", firstName: "Ana")).Outcome);
        Assert.Equal("201", (await host.AddAsync("bo@example.org", "admin")).Outcome);

        Assert.Equal("email: role", (await host.AddAsync("info@example.org")).Outcome);
        Assert.Equal("202", (await host.SignUpAsync("info@example.org")).Outcome);
        await host.Anonymous.ConfirmAsync(await host.MailAsync("info@example.org"));
        Assert.Equal(MemberStatus.Active, (await host.AllAsync<sample::Member>()).Single(each => each.Email == "info@example.org").Status);

        Assert.True(MemberValidator.Addresses.DisposableDomains.Contains("guerrillamail.com"));
        Assert.Equal("201", (await host.AddAsync("cy@guerrillamail.com")).Outcome);
        Assert.Equal("email: disposable", (await host.AddAsync("cy@mailinator.com")).Outcome);
    }

    [Fact]
    public async Task A_message_a_view_the_layout_and_a_mail_are_replaced()
    {
        await using var host = await SampleHost.StartAsync();
        await host.AddAsync("ana@example.org");

        Assert.Equal("already reads this newsletter", (string)(await host.AddAsync("ana@example.org")).Json["errors"]["email"][0]);
        Assert.Contains("<header class=\"masthead\">", (await host.Staff.GetAsync("/member-validator")).Text);

        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var form = new FormUrlEncodedContent([new("email", "bo@example.org"), new("firstName", "Bo")]);
        var page = await (await browser.PostAsync(new Uri(host.Url, "/member-validator/join/weekly"), form)).Content.ReadAsStringAsync();
        Assert.Contains("Weekly will be with you on Friday", page);
        Assert.Contains("<title>One more step · The Gazette</title>", page);

        var mail = await host.MailAsync("bo@example.org");
        Assert.Equal("The Gazette: one click to get Weekly", mail.Subject);
        Assert.Contains($"Hello Bo, shall we send you Weekly every Friday?</p><p><a href=\"{mail.Link}\">", mail.Html);
    }

    [Fact]
    public async Task The_decorated_verifier_asks_the_vendor_about_all_but_our_own_domain()
    {
        using var vendor = new VendorStandIn();
        await using var host = await SampleHost.StartAsync(settings: vendor.Settings);

        Assert.Equal("201", (await host.AddAsync("bad.editor@gazette.example")).Outcome);
        Assert.Equal("email: undeliverable", (await host.AddAsync("bad.reader@example.org")).Outcome);
        Assert.Equal(["bad.reader@example.org"], vendor.Emails);
    }

    [Fact]
    public async Task The_engine_takes_its_settings_from_appsettings_json()
    {
        await using var host = await SampleHost.StartAsync();

        Assert.Equal("201", (await host.AddAsync("josé@example.org")).Outcome);
        await host.SignUpAsync("ana@example.org");
        Assert.Equal("localhost:5090", (await host.MailAsync("ana@example.org")).Link.Authority);
    }
}
