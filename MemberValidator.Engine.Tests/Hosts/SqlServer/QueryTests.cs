using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Engine.Tests.Hosts.SqlServer;

public class QueryTests(ITestOutputHelper output)
{
    private const int MostParameters = 2100;

    [Fact]
    public async Task The_engines_queries_translate_and_parse_and_keep_under_the_parameter_limit()
    {
        var mirror = new QueryMirror();
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using (var host = await OwnHost.StartAsync(services => mirror.Install(services, database)))
        {
            await host.TourAsync(listSize: MostParameters + 1);
            await host.WithDbAsync(db => db.NormaliseStoredEmailsAsync());
            await GetEveryRouteAsync(host);
        }

        var texts = mirror.Commands.Select(command => command.Sql).Distinct().ToList();
        output.WriteLine($"{texts.Count} commands, {mirror.Commands.Max(each => each.Parameters)} parameters at most");
        Assert.Empty(mirror.Failures.Distinct());
        Assert.All(texts, sql => TransactSql.Parse(sql));
        Assert.DoesNotContain(mirror.Commands, command => command.Parameters >= MostParameters);
        Assert.All(["OPENJSON", "UNION ALL", "UPDATE ", "DELETE ", "[ImportRow]"], part =>
            Assert.Contains(texts, sql => sql.Contains(part)));
    }

    private static async Task GetEveryRouteAsync(OwnHost host)
    {
        var routes = host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods.Contains("GET") != false);
        foreach (var route in routes)
        {
            var path = Regex.Replace(route.RoutePattern.RawText.Replace("{slug}", "weekly"), "{[^}]*}", "1");
            var reply = await host.Administrator.GetAsync($"/{path.TrimStart('/')}?q=ana");
            Assert.True(reply.Status < 500, $"{path} answered {reply.Status}.");
        }
    }
}
