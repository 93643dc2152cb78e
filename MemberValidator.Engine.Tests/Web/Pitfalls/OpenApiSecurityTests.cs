namespace MemberValidator.Engine.Tests.Web.Pitfalls;

public class OpenApiSecurityTests
{
    [Fact]
    public async Task DummyHost_asks_for_its_key_on_all_but_the_public_routes()
    {
        await using var host = await TestHost.StartAsync();

        var document = (await host.Anonymous.GetAsync("/openapi/v1.json")).Json;

        Assert.Equal("bearer", (string)document["components"]["securitySchemes"]["Bearer"]["scheme"]);
        Assert.Equal("""[{"Bearer":[]}]""", SecurityOf("members"));
        Assert.Null(SecurityOf("signups"));

        string SecurityOf(string route) =>
            document["paths"][$"/member-validator/api/clients/{{clientId}}/{route}"]["post"]["security"]?.ToJsonString();
    }
}
