using DummyHost;
using MemberValidator.Engine.Tests.Web.Browser;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Engine.Tests.OptIn;

/// <summary>A script on a client's own site, in a real browser. Another port of loopback is another origin.</summary>
[Collection(typeof(Chromium))]
public sealed class CrossOriginTests(Chromium.Process chromium)
{
    private const string Fetch = """
        ([url, email, credentials]) => fetch(url, {
          method: "POST", credentials, headers: { "Content-Type": "application/json" }, body: JSON.stringify({ email }),
        }).then(reply => `${reply.status}${reply.headers.has("Retry-After") ? " with Retry-After" : ""}`, () => "blocked")
        """;

    [Theory]
    [InlineData("no middleware")]
    [InlineData("no default policy")]
    [InlineData("a policy for another site")]
    [InlineData("a policy for GET")]
    [InlineData("a policy on the mount")]
    public async Task Fetch_reaches_only_the_public_routes_and_only_without_credentials(string cors)
    {
        await using var rig = await OptInRig.StartAsync(Provider.Sqlite, HostWith(cors), "OptIn:SignupsPerMinute=2");
        await using var site = await TestHost.StartAsync(Provider.Sqlite, new HostSetup { Map = app => app.MapGet("/", () => "A site") });
        await using var tab = await chromium.OpenAsync(site);
        await tab.Page.GotoAsync("/");

        Assert.Equal("blocked", await FetchAsync("signups", "cookie@example.org", credentials: "include"));
        Assert.Equal("200", await FetchAsync("signups/pre-flight", OptInRig.Ana));
        Assert.Equal("202", await FetchAsync("signups", OptInRig.Ana));
        Assert.Equal("422", await FetchAsync("signups", "no address"));
        Assert.Equal("429 with Retry-After", await FetchAsync("signups", "bo@example.org"));
        Assert.Equal([OptInRig.Ana], await rig.RecipientsAsync());

        // Only a host's own policy can open another route.
        if (cors != "a policy for GET")
            Assert.Equal("blocked", await FetchAsync("members", "bo@example.org"));

        Task<string> FetchAsync(string route, string email, string credentials = "same-origin") => tab.Page.EvaluateAsync<string>(
            Fetch, new[] { $"{rig.Host.Url}member-validator/api/clients/{rig.ClientId}/{route}", email, credentials });
    }

    [Fact]
    public async Task Preflight_from_a_site_that_the_host_trusts_with_credentials_keeps_the_hosts_answer()
    {
        await using var rig = await OptInRig.StartAsync(Provider.Sqlite, HostWith("a policy for another site"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Options, $"{rig.Host.Url}member-validator/api/clients/{rig.ClientId}/signups")
        {
            Headers = { { "Origin", "https://app.example" }, { "Access-Control-Request-Method", "POST" } },
        };

        using var reply = await http.SendAsync(request);

        Assert.Equal(["https://app.example"], reply.Headers.GetValues("Access-Control-Allow-Origin"));
    }

    private static HostSetup HostWith(string cors) => cors == "no middleware" ? new() : new()
    {
        Engine = engine => engine.Services.AddCors(options =>
        {
            if (cors == "a policy for another site")
                options.AddDefaultPolicy(policy => policy.WithOrigins("https://app.example").AllowAnyMethod().AllowCredentials());
            if (cors == "a policy for GET")
                options.AddDefaultPolicy(policy => policy.AllowAnyOrigin().WithMethods(HttpMethods.Get));
        }),
        Map = app =>
        {
            app.UseCors();
            if (cors == "a policy on the mount")
                app.MapMemberValidator().RequireCors(policy => policy.WithOrigins("https://app.example"));
            else
                app.MapDummyHost();
        },
    };
}
