using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>Where the routes are, and that links follow them.</summary>
public class MountingTests
{
    [Fact]
    public async Task Routes_with_no_mount_do_not_exist_whatever_else_the_host_maps()
    {
        await using var host = await TestHost.StartAsync(setup: new()
        {
            Engine = engine => engine.Services.AddRazorPages(),
            Map = app =>
            {
                app.MapControllerRoute("areas", "{area:exists}/{controller}/{action}");
                app.MapDefaultControllerRoute();
                app.MapRazorPages();
            },
        });

        Assert.Equal(["/", "/members/new", "/pre-flight/{clientId:long}"], PatternsOf(host).Where(path => !path.Contains("{action"))
            .Distinct().Order());
    }

    [Fact]
    public async Task WithoutPages_leaves_the_API_alone_and_the_tag_helper_a_plain_input()
    {
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine.WithoutPages());
        using var pages = PageCaller.Administrator(host);

        var mounted = PatternsOf(host).Where(path => path.StartsWith("/member-validator", StringComparison.Ordinal)).ToList();
        var form = await pages.GetAsync("/members/new");

        Assert.Contains("/member-validator/api/clients", mounted);
        Assert.All(mounted, path => Assert.StartsWith("/member-validator/api/", path));
        Assert.Equal(200, form.Status);
        Assert.DoesNotContain("data-mv-pre-flight", form.Html);
    }

    [Fact]
    public async Task Links_under_a_path_base_and_another_prefix_all_work()
    {
        const string Mount = "/shop/admin/lists/";
        await using var host = await TestHost.StartAsync(setup: new()
        {
            Map = app =>
            {
                app.UsePathBase("/shop");
                app.UseRouting();
                app.UseAuthentication();
                app.UseAuthorization();
                app.MapGet("/members", () => "the host's own").WithName("Members");
                app.MapGroup("/admin").MapMemberValidator("/lists");
            },
        });
        var data = await Showcase.AddToAsync(host, Mount);
        using var pages = new PageCaller(host.Url, TestHost.AdministratorKey, Mount);

        var links = new HashSet<string>();
        foreach (var path in data.Pages)
            links.UnionWith((await pages.GetAsync(path)).Links);

        Assert.Contains($"{Mount}clients/{data.ClientId}/members.csv", links);
        Assert.StartsWith(Mount, (await pages.PostAsync("clients/new", ("name", "New"))).Location);
        foreach (var link in links)
        {
            Assert.StartsWith(Mount.TrimEnd('/'), link);
            Assert.True((await pages.GetAsync(link)).Status is 200 or 405, link);
        }
    }

    [Fact]
    public async Task Links_under_a_prefix_with_a_parameter_keep_its_value()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Map = app => app.MapMemberValidator("/{tenant}/lists") });
        using var pages = new PageCaller(host.Url, TestHost.AdministratorKey, "/north/lists/");

        var page = await pages.GetAsync($"clients/{await host.AddClientAsync()}/members/new");

        Assert.Equal(200, page.Status);
        Assert.All(page.Links, link => Assert.StartsWith("/north/lists", link));
    }

    [Fact]
    public async Task Assets_in_Production_with_no_static_files_are_served_and_cached()
    {
        await using var host = await TestHost.StartAsync();
        await host.AddClientAsync();
        using var visitor = new PageCaller(host.Url);

        var assets = (await visitor.GetAsync("join/weekly")).Links.Where(link => link.Contains("/assets/")).ToList();

        Assert.Equal(Directory.GetFiles(Repository.PathTo("MemberValidator.Engine", "Web", "Assets")).Length, assets.Count);
        foreach (var asset in assets)
            Assert.Equal(TimeSpan.FromDays(365), (await visitor.GetAsync(asset)).Headers.CacheControl!.MaxAge);
        Assert.Equal(404, (await visitor.GetAsync("assets/nothing.css")).Status);
    }

    internal static List<string> PatternsOf(TestHost host) =>
    [
        .. host.App.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Select(endpoint => $"/{endpoint.RoutePattern.RawText!.TrimStart('/')}"),
    ];
}
