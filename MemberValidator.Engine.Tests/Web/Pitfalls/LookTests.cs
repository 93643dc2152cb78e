using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>Layouts, style sheets and the content security policy, which must not leak either way.</summary>
public class LookTests
{
    [Fact]
    public async Task Pages_use_their_own_layout_and_need_nothing_that_a_strict_policy_forbids()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        using var pages = PageCaller.Administrator(host);

        foreach (var path in data.Pages)
        {
            var page = await pages.GetAsync(path);
            Assert.StartsWith(
                "default-src 'none'; script-src 'self'; style-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());
            Assert.DoesNotMatch(@"DummyHost|<style|\sstyle=|\son[a-z]+=", page.Html);
            Assert.DoesNotMatch(@"<script(?![^>]* src=""/)|(src|href)=""(https?:|//|javascript:)", page.Html);
            Assert.All(page.All(@"\sclass=""([^""]+)").SelectMany(names => names.Split(' ')), name => Assert.Matches("^mv($|-)", name));
        }
    }

    [Fact]
    public void StyleSheets_reach_nothing_outside_a_class_of_ours()
    {
        var selectors = (
            from file in Directory.GetFiles(Repository.PathTo("MemberValidator.Engine", "Web", "Assets"), "*.css")
            from rule in Regex.Matches(Regex.Replace(File.ReadAllText(file), @"(?s)/\*.*?\*/|@[^{]+\{|\([^()]*\)", ""), @"([^{}]+)\{")
            from selector in rule.Groups[1].Value.Split(',')
            select selector.Trim()).ToList();

        Assert.Contains(".mv-table small", selectors);
        Assert.All(selectors, selector => Assert.StartsWith(".mv", selector));
    }

    [Fact]
    public async Task UseLayout_puts_the_pages_inside_the_hosts_layout()
    {
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine.UseLayout("_Layout"));
        using var pages = PageCaller.Administrator(host);

        var page = await pages.GetAsync("clients");

        Assert.Contains("<title>Clients · DummyHost</title>", page.Text);
        Assert.Contains("mv-hosted", page.Html);
        Assert.Single(page.All("(<html)"));
    }

    [Fact]
    public async Task View_edited_in_Development_shows_at_the_next_request()
    {
        var source = Directory.CreateTempSubdirectory("member-validator-views-");
        var views = source.CreateSubdirectory("Areas/MemberValidator/Views/Public").Parent!.FullName;
        foreach (var file in new[] { "_ViewImports.cshtml", "Public/Joined.cshtml" })
            File.Copy(Repository.PathTo("MemberValidator.Engine", "Areas", "MemberValidator", "Views", file), Path.Combine(views, file));
        await using var host = await TestHost.StartAsync(setup: new()
        {
            Environment = "Development",
            Settings = { ["DummyHost:EngineSource"] = source.FullName },
        });
        using var visitor = new PageCaller(host.Url);
        Assert.Contains("Check your inbox", (await visitor.GetAsync("join/demo/thanks")).Text);

        await File.AppendAllTextAsync(Path.Combine(views, "Public/Joined.cshtml"), "<p>Edited for @string.Concat([Client.Slug])</p>");

        var edited = await Eventually.ReadAsync(
            () => visitor.GetAsync("join/demo/thanks"), page => page.Status != 200 || page.Html.Contains("Edited"));
        Assert.Contains("Edited for demo", edited.Text);
        source.Delete(recursive: true);
    }
}
