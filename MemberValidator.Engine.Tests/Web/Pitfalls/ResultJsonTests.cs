extern alias sample;

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MemberValidator.Engine.Tests.Hosts.Sample;
using MemberValidator.Members;
using Reader = sample::Member;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

public class ResultJsonTests
{
    private static readonly JsonSerializerOptions HostsOwn = new()
    {
        ReferenceHandler = ReferenceHandler.Preserve,
        Converters = { new JsonStringEnumConverter() },
    };

    [Fact]
    public async Task Certification_has_the_hosts_columns_and_nothing_of_other_records()
    {
        await using var host = await SampleHost.StartAsync();
        var result = await host.InScopeAsync((_, services) => services.GetRequiredService<ICertifier>()
            .CertifyAsync(new Reader { ClientId = host.ClientId, Email = "Ana@example.org", Phone = "555" }));

        var json = JsonSerializer.SerializeToNode(result, JsonSerializerOptions.Web).AsObject();

        Assert.Equal(["succeeded", "member", "errors", "suggestion"], json.Select(field => field.Key));
        Assert.Equal(("ana@example.org", "555"), ((string)json["member"]["email"], (string)json["member"]["phone"]));
        Assert.DoesNotContain(json["member"].AsObject(), field => field.Value is JsonObject or JsonArray || field.Key == "client");
        Assert.Equal("555", result.GetMember<Reader>().Phone);
        Assert.Equal("Active", (string)JsonSerializer.SerializeToNode(result, HostsOwn)["Member"]["Status"]);
    }

    [Fact]
    public async Task Every_kind_of_result_is_written_with_its_errors()
    {
        await using var host = await TestHost.StartAsync();
        var clientId = await host.AddClientAsync();
        await using var scope = host.Scope();

        object[] results =
        [
            await scope.Get<ICertifier>().CertifyAsync(new MemberParams { ClientId = clientId }),
            await scope.Get<IPreFlighter>().PreFlightAsync("", clientId),
            await scope.Get<ISpotChecker>().SpotCheckAsync(""),
            await scope.Get<MemberValidator.OptIn.ISignups>().PreFlightAsync("", clientId, source: null),
        ];

        Assert.All(results, result =>
            Assert.Contains("blank", (string)JsonSerializer.SerializeToNode(result, JsonSerializerOptions.Web)["errors"]["email"][0]));
    }
}
