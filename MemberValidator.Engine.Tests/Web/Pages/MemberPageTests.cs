using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Web;

public class MemberPageTests
{
    [Fact]
    public async Task Add_when_refused_keeps_what_was_typed_and_an_override_needs_a_reason()
    {
        await using var host = await TestHost.StartAsync();
        using var pages = PageCaller.Administrator(host);
        (string, string)[] form = [("clientId", $"{await host.AddClientAsync()}"), ("email", "Info@example.org"), ("firstName", "<Ana>")];

        var refused = await pages.SubmitAsync("members/new", form);
        Assert.Equal(422, refused.Status);
        Assert.StartsWith("Email is a shared mailbox", refused.Errors);
        Assert.Contains("href=\"#mv-email\"", refused.Html);
        Assert.Equal(["Info@example.org", "<Ana>"], refused.All("id=\"mv-(?:email|firstName)\"[^>]* value=\"([^\"]+)"));
        Assert.Equal("Reason can't be blank", (await pages.PostAsync("members/new", [.. form, ("override", "true")])).Errors);

        var overridden = await pages.PostAsync("members/new", [.. form, ("override", "true"), ("reason", "Asked by phone")]);
        Assert.Contains("Manual override by administrator</strong><span>Asked by phone", (await pages.GetAsync(overridden.Location)).Text);
    }

    [Fact]
    public async Task Add_with_the_suggestion_ticked_adds_the_suggested_address()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        using var pages = PageCaller.UserOf(host, client);
        var path = $"clients/{client}/members/new";

        var refused = await pages.SubmitAsync(path, ("email", "ana@gmail.con"));
        var suggestion = Assert.Single(refused.All("name=\"suggestion\" value=\"([^\"]+)"));
        await pages.PostAsync(path, ("email", "ana@gmail.con"), ("suggestion", suggestion), ("permission", "true"));

        Assert.StartsWith("Permission must be confirmed", refused.Errors);
        Assert.Equal("ana@gmail.com", Assert.Single(await host.AllAsync<Member>()).Email);
    }

    [Fact]
    public async Task Recertify_shows_the_new_status_and_tells_only_an_administrator_of_a_trap()
    {
        using var vendor = new VendorStandIn();
        await using var host = await TestHost.StartAsync(setup: new()
        {
            Settings = new(vendor.Settings) { ["MemberValidator:Verifier:Sweep:Enabled"] = "false" },
        });
        var client = await host.AddClientAsync();
        using var administrator = PageCaller.Administrator(host);
        using var user = PageCaller.UserOf(host, client);
        var added = await administrator.SubmitAsync(
            "members/new", ("clientId", $"{client}"), ("email", "trap@example.org"), ("override", "true"),
            ("reason", "No spam trap, they say"));
        var path = $"members/{Showcase.IdIn(added)}";

        var recertified = await administrator.GetAsync((await administrator.PostAsync($"{path}/recertify")).Location);
        var asClient = await user.GetAsync(path);

        Assert.Contains("has been checked again", recertified.Text);
        Assert.Contains("Checked by AtData: Spam trap", recertified.Text);
        Assert.Contains("mv-badge-undeliverable", asClient.Html);
        Assert.DoesNotContain("spam", asClient.Text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Recertify_with_no_verifier_does_not_claim_a_check()
    {
        await using var host = await TestHost.StartAsync();
        var member = await host.AddAsync(new Member { ClientId = await host.AddClientAsync(), Email = "ana@example.org" });
        using var pages = PageCaller.Administrator(host);
        await pages.GetAsync($"members/{member.Id}");

        Assert.EndsWith("done=unanswered", (await pages.PostAsync($"members/{member.Id}/recertify")).Location);
    }

    [Fact]
    public async Task Pages_of_a_client_never_name_a_trap_or_a_reservation()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        using var user = PageCaller.UserOf(host, data.ClientId);
        using var administrator = PageCaller.Administrator(host);

        foreach (var email in new[] { "old.box@example.com", "ana@allotment.example" })
        {
            var refused = await user.SubmitAsync($"clients/{data.ClientId}/members/new", ("email", email), ("permission", "true"));
            Assert.Equal("Email can't be added to this list", refused.Errors);
        }

        Assert.Contains("Spam trap</th>", (await administrator.GetAsync($"imports/{data.ImportId}")).Text);
        foreach (var path in data.ClientPages.Append($"imports/{data.ImportId}/refused.csv"))
            Assert.DoesNotMatch("(?i)spam.trap|exclusive|reserved|allotment", (await user.GetAsync(path)).Text);
    }

    [Fact]
    public async Task Overview_counts_what_has_just_happened_by_channel_and_reason()
    {
        await using var host = await TestHost.StartAsync();
        await Showcase.AddToAsync(host);
        await host.AddAsync(new OutcomeCount { Day = new DateOnly(2020, 1, 1), Channel = MemberChannel.Import, Code = "role", Total = 9 });
        using var pages = PageCaller.Administrator(host);

        var imports = await pages.GetAsync("?channel=import&days=7");

        Assert.Equal(["5", "4", "5", "55.6%"], imports.All("<dd>([^<]+)"));
        Assert.Matches(@"(?s)Shared mailbox</th>.*?</svg>\s*</td>\s*<td>2</td>", imports.Html);
        Assert.Equal(["5", "1", "0", "0.0%"], (await pages.GetAsync("?channel=admin")).All("<dd>([^<]+)"));
    }
}
