using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Web;

public class PublicPageTests
{
    private const string Join = $"join/{Showcase.Slug}";

    [Fact]
    public async Task Forms_whatever_we_hold_on_an_address_answer_alike_and_set_no_cookie()
    {
        await using var host =
            await TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:OptIn:SignupsPerMinute"] = "100" } });
        var data = await Showcase.AddToAsync(host);
        using var visitor = new PageCaller(host.Url);
        string[] emails = ["new@example.org", "ana.ruiz@example.org", "gone@example.net", "old.box@example.com", "a@allotment.example"];

        foreach (var path in new[] { Join, $"refer/{data.Refer}" })
        {
            Assert.False((await visitor.GetAsync(path)).Headers.Contains("Set-Cookie"));
            foreach (var email in emails)
                Assert.Equal($"/member-validator/{path}/thanks", (await visitor.PostAsync(path, ("email", email))).Location);
            Assert.StartsWith("Email is a shared mailbox", (await visitor.PostAsync(path, ("email", "info@example.org"))).Errors);
        }
    }

    [Fact]
    public async Task Join_by_a_robot_or_too_often_adds_nobody()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:OptIn:SignupsPerMinute"] = "2" } });
        await host.AddClientAsync();
        using var visitor = new PageCaller(host.Url);
        var honeypot = (await visitor.GetAsync("join/weekly")).All("<div hidden>.*name=\"(\\w+)\"").Single();

        Assert.Equal(302, (await visitor.PostAsync("join/weekly", ("email", "ana@example.org"), (honeypot, "x"))).Status);
        Assert.Empty(await host.AllAsync<Member>());

        var limited =
            await Eventually.ReadAsync(() => visitor.PostAsync("join/weekly", ("email", "ben@example.org")), reply => reply.Status != 302);
        Assert.Equal(429, limited.Status);
        Assert.NotNull(limited.Headers.RetryAfter);
        Assert.Contains("value=\"ben@example.org\"", limited.Text);
    }

    [Fact]
    public async Task Confirm_takes_a_post_and_succeeds_twice()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        using var visitor = new PageCaller(host.Url);
        var path = $"confirm/{data.Confirm}";

        Assert.Equal(200, (await visitor.SendAsync(HttpMethod.Head, path)).Status);
        Assert.Contains("at lena@example.org?", (await visitor.GetAsync(path)).Text);
        Assert.Contains(await host.AllAsync<Member>(), member => member.Status == MemberStatus.Pending);
        Assert.Contains("You're subscribed", (await visitor.PostAsync(path)).Text);
        Assert.Contains("You're subscribed", (await visitor.PostAsync(path)).Text);

        foreach (var dead in new[] { $"confirm/{data.Refer}", $"refer/{data.Confirm}", "join/nobody" })
            Assert.Equal((404, 404), ((await visitor.GetAsync(dead)).Status, (await visitor.PostAsync(dead)).Status));
    }

    [Fact]
    public async Task Confirm_when_refused_gives_no_reason_and_when_overtaken_offers_the_form()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        using var visitor = new PageCaller(host.Url);
        var pending = (await host.AllAsync<Member>()).Single(member => member.Status == MemberStatus.Pending);

        await host.AddAsync(new SpamTrap { Value = pending.Email });
        var refused = await visitor.PostAsync($"confirm/{data.Confirm}");
        await host.Administrator.PostAsync($"members/{pending.Id}/unsubscribe");
        var overtaken = await visitor.GetAsync($"confirm/{data.Confirm}");

        Assert.Contains("We couldn't subscribe you", refused.Text);
        Assert.DoesNotContain("trap", refused.Text);
        Assert.Equal((422, 410), (refused.Status, overtaken.Status));
        Assert.Contains($"/member-validator/{Join}", overtaken.Links);
    }

    [Fact]
    public async Task Pages_asked_for_in_Spanish_are_in_Spanish()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        using var pages = PageCaller.Administrator(host);
        pages.Headers.Add("Accept-Language", "es-MX,es;q=0.9");

        foreach (var path in data.Pages)
        {
            var page = await pages.GetAsync(path);
            Assert.Contains("<html lang=\"es\"", page.Html);
            Assert.DoesNotMatch(@"=""\d+,\d+%""|>\s*pages\.", page.Html);
        }

        Assert.StartsWith("Correo es un buzón compartido", (await pages.PostAsync(Join, ("email", "info@example.org"))).Errors);
    }

    [Fact]
    public void Views_name_only_texts_that_exist()
    {
        var known = string.Concat(Directory
            .GetFiles(Repository.PathTo("MemberValidator.Engine"), "*Messages.resx", SearchOption.AllDirectories)
            .Select(File.ReadAllText));
        var keys = Directory.GetFiles(Repository.PathTo("MemberValidator.Engine", "Areas"), "*.cshtml", SearchOption.AllDirectories)
            .SelectMany(view => Regex.Matches(File.ReadAllText(view), @"\bT\(""([\w.]+)""")).Select(match => match.Groups[1].Value)
                .ToList();

        Assert.Contains("join.title", keys);
        Assert.DoesNotContain(keys, key => !known.Contains($"\"pages.{key}\"") && !known.Contains($"\"pages.{key}.other\""));
    }
}
