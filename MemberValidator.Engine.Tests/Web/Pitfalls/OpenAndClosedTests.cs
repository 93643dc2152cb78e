using MemberValidator.Jobs;
using MemberValidator.OptIn;
using Microsoft.AspNetCore.Authorization;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>What is public stays public, and the rest stays closed, whatever the host has set up.</summary>
public class OpenAndClosedTests
{
    [Fact]
    public async Task Host_with_only_Add_and_Map_has_its_public_form_and_is_otherwise_closed_even_to_loopback()
    {
        await using var host = await SmallHost.StartAsync();
        using var visitor = host.Caller();

        Assert.Contains("Subscribe to Weekly", (await visitor.GetAsync("join/weekly")).Text);
        var signup = await visitor.PostAsync("join/weekly", ("email", "ana@example.org"));
        Assert.Equal(503, signup.Status);
        Assert.Contains("MemberValidator:PublicUrl", signup.Text);
        foreach (var path in new[] { "", "members", "clients/1/members.csv" })
        {
            var closed = await visitor.GetAsync(path);
            Assert.Equal(403, closed.Status);
            Assert.Contains("AllowAdministrators", closed.Text);
        }
    }

    [Fact]
    public async Task Host_with_only_Add_Map_and_a_public_url_takes_a_signup()
    {
        await using var host = await SmallHost.StartAsync(engine => engine.Services
            .Configure<PublicLinkOptions>(links => links.PublicUrl = "https://news.example.org")
            .Configure<JobOptions>(jobs => jobs.RunInProcess = false));
        using var visitor = host.Caller();

        Assert.EndsWith("/thanks", (await visitor.PostAsync("join/weekly", ("email", "ana@example.org"))).Location);
        Assert.Equal(1, await host.WithDbAsync(db => db.Set<OutgoingMail>().CountAsync()));
    }

    [Fact]
    public async Task Host_with_a_policy_but_no_sign_in_answers_401()
    {
        await using var host = await SmallHost.StartAsync(engine => engine.AllowClients("client_id"));
        using var visitor = host.Caller();

        Assert.Equal(401, (await visitor.GetAsync("clients/1/members")).Status);
    }

    [Fact]
    public async Task FallbackPolicy_sends_visitors_to_login_from_every_page_but_the_public_ones()
    {
        await using var host = await SmallHost.StartAsync(engine =>
        {
            engine.AllowClients("client_id").Services.AddAuthentication().AddCookie();
            engine.Services.AddAuthorizationBuilder()
                .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        });
        using var visitor = host.Caller();

        var form = await visitor.GetAsync("join/weekly");

        Assert.Equal(200, form.Status);
        foreach (var link in form.Links)
            Assert.Equal(200, (await visitor.SendAsync(link.Contains("/api/") ? HttpMethod.Post : HttpMethod.Get, link)).Status);
        Assert.Equal((404, 404), ((await visitor.GetAsync("confirm/none")).Status, (await visitor.PostAsync("refer/none")).Status));
        Assert.Contains("/Account/Login", (await visitor.GetAsync("members")).Location);
    }

    [Fact]
    public async Task DummyHost_in_Production_has_no_development_tool()
    {
        await using var host = await TestHost.StartAsync();
        using var visitor = new PageCaller(host.Url);

        var home = await visitor.GetAsync("/");

        Assert.Contains("The verifier is None", home.Text);
        Assert.DoesNotContain("<form", home.Html);
        Assert.DoesNotContain(MountingTests.PatternsOf(host), path => path.StartsWith("/dev", StringComparison.Ordinal));
        Assert.DoesNotContain("Runtime",
            host.App.Services.GetRequiredService<Microsoft.AspNetCore.Mvc.Razor.Compilation.IViewCompilerProvider>().GetType().Name);
    }
}
