using MemberValidator.Engine.Tests.Members;
using MemberValidator.Web;

namespace MemberValidator.Engine.Tests.Web.Api;

public class ApiAccessTests
{
    [Theory]
    [InlineData("POST", "clients", 403, 403)]
    [InlineData("GET", "clients", 403, 403)]
    [InlineData("POST", "spot-check", 403, 403)]
    [InlineData("POST", "spam-traps", 403, 403)]
    [InlineData("POST", "clients/{client}/members/manual-override", 403, 403)]
    [InlineData("POST", "members/{member}/recertify", 403, 403)]
    [InlineData("GET", "clients/{client}", 404, 200)]
    [InlineData("POST", "clients/{client}/pre-flight", 404, 200)]
    [InlineData("POST", "clients/{client}/members", 404, 201)]
    [InlineData("GET", "clients/{client}/members", 404, 200)]
    [InlineData("GET", "clients/+{client}/members", 404, 200)]
    [InlineData("GET", "members/{member}", 404, 200)]
    [InlineData("POST", "members/{member}/unsubscribe", 404, 200)]
    public async Task Route_answers_by_who_asks(string method, string template, int forStranger, int forOwner)
    {
        await using var host = await TestHost.StartAsync();
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        var member = (await host.CertifyAsync(client, "ana@example.org")).Member;
        var route = template.Replace("{client}", $"{client}").Replace("{member}", $"{member.Id}");

        async Task<int> StatusAsync(ApiCaller caller) => (await caller.SendAsync(
            HttpMethod.Parse(method), route, new StringContent("""{"email": "bo@example.org", "permission": true}"""))).Status;

        Assert.Equal(401, await StatusAsync(host.Anonymous));
        Assert.Equal(401, await StatusAsync(new ApiCaller(host.Url, "wrong")));
        Assert.Equal(forStranger, await StatusAsync(host.UserOf(other)));
        Assert.Equal(MemberStatus.Active, Assert.Single(await host.AllAsync<Member>()).Status);
        Assert.Equal(forOwner, await StatusAsync(host.UserOf(client)));
    }

    [Fact]
    public async Task Clients_user_is_always_on_the_client_channel()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        var (user, route) = (host.UserOf(client), $"clients/{client}/members");

        Assert.Equal(403, (await user.PostAsync(route, new { email = "ana@example.org", channel = "admin" })).Status);
        Assert.Equal("client", (await user.PostAsync(route, new { email = "ana@example.org", permission = true }))["channel"]);
    }

    [Fact]
    public async Task Api_is_closed_until_the_host_says_who_is_who()
    {
        await using var host = await TestHost.StartAsync(
            Provider.Sqlite, engine =>
                engine.Services.Configure<AccessOptions>(access => (access.AdministratorPolicy, access.ClientOf) = (null, null)));
        var client = await host.AddClientAsync();

        Assert.Equal(401, (await host.Anonymous.GetAsync($"clients/{client}/members")).Status);
        Assert.Equal(403, (await host.Administrator.GetAsync($"clients/{client}/members")).Status);
        Assert.Equal(403, (await host.UserOf(client).GetAsync($"clients/{client}/members")).Status);
    }

    [Theory]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-site", 403)]
    [InlineData("Origin", "http://elsewhere.example", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 201)]
    public async Task Post_with_a_browsers_own_credentials_must_come_from_this_site(string header, string value, int status)
    {
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine.AllowAdministrators("Everyone")
            .Services.AddAuthorizationBuilder().AddPolicy("Everyone", policy => policy.RequireAssertion(_ => true)));

        var reply = await host.Anonymous.SendAsync(HttpMethod.Post, "clients", new StringContent("""{"name": "A"}"""), (header, value));

        Assert.Equal(status, reply.Status);
    }

    [Fact]
    public async Task OpenApi_document_describes_the_routes_with_their_bodies()
    {
        await using var host = await TestHost.StartAsync();

        var document = await host.Anonymous.GetAsync("/openapi/v1.json");

        var certify = document.Json["paths"]["/member-validator/api/clients/{clientId}/members"]["post"];
        Assert.NotNull(certify["requestBody"]["content"]["application/json"]["schema"]);
        Assert.Superset(new HashSet<string> { "201", "401", "422" }, certify["responses"].AsObject().Select(each => each.Key).ToHashSet());
        Assert.Contains("\"spam_trap\"", document.Text, StringComparison.Ordinal);
    }
}
