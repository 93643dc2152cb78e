using System.Data.Common;
using MemberValidator.Engine.Tests.Feedback;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Sending;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Diagnostics;
using MimeKit;
using static MemberValidator.Engine.Tests.Feedback.LeavingScenarios;

namespace MemberValidator.Engine.Tests.Sending;

public class RecipientTests
{
    [Theory, Databases]
    public async Task The_route_pages_a_clients_active_members_with_links_that_work(Provider provider)
    {
        await using var rig = await OptInRig.StartAsync(provider);
        var other = await rig.Host.AddClientAsync();
        await rig.StoreAsync(Ana, firstName: "Ana");
        foreach (var status in Enum.GetValues<MemberStatus>())
            await rig.StoreAsync($"{status}@example.org".ToLowerInvariant(), status);
        await rig.StoreAsync(Bo, clientId: other);
        var (user, route) = (rig.Host.UserOf(rig.ClientId), $"clients/{rig.ClientId}/recipients");

        var first = await user.GetAsync($"{route}?limit=1");
        var second = await user.GetAsync($"{route}?limit=1&after={first["next"]}");

        var ana = Assert.Single(first.Json["items"].AsArray()).AsObject();
        Assert.Equal("id email firstName lastName unsubscribeUrl referralUrl reference", string.Join(' ', ana.Select(field => field.Key)));
        Assert.Equal((Ana, "active@example.org", null), ((string)ana["email"], (string)second.Json["items"][0]["email"], second["next"]));
        Assert.Equal(200, (await rig.Host.Anonymous.GetAsync((string)ana["referralUrl"])).Status);
        Assert.Equal(400, (await user.GetAsync($"{route}?limit=0")).Status);
        Assert.Equal(401, (await rig.Host.Anonymous.GetAsync(route)).Status);
        Assert.Equal(404, (await rig.Host.UserOf(other).GetAsync(route)).Status);
        Assert.Equal(404, (await rig.Host.Administrator.GetAsync("clients/99/recipients")).Status);

        await using var scope = rig.Host.Scope();
        scope.Get<ICurrentActor>().ActAs(new Actor("user", ClientId: other));
        Assert.Empty(await scope.Get<IRecipients>().StreamAsync(rig.ClientId).ToListAsync());
    }

    [Theory, Databases]
    public async Task The_service_reads_a_thousand_members_a_query(Provider provider)
    {
        var queries = new MemberQueries();
        await using var rig = await OptInRig.StartAsync(provider, new() { Engine = queries.Watch });
        await using var scope = rig.Host.Scope();
        scope.Db.AddRange(
            Enumerable.Range(0, 2100).Select(number => new Member { ClientId = rig.ClientId, Email = $"p{number}@example.org" }));
        await scope.Db.SaveChangesWithoutValidationAsync();
        queries.Count = 0;

        var links = await scope.Get<IRecipients>().StreamAsync(rig.ClientId).Select(each => each.UnsubscribeUrl).ToHashSetAsync();

        Assert.Equal((2100, 3), (links.Count, queries.Count));
    }

    [Fact]
    public async Task The_headers_come_through_MimeKit_with_the_link_unbroken()
    {
        await using var rig = await OptInRig.StartAsync();
        await rig.StoreAsync(Ana);
        var recipient = await rig.RecipientAsync();
        using var message = new MimeMessage();

        foreach (var (name, value) in recipient.MailHeaders())
            message.Headers.Add(name, value);

        Assert.Contains($"<{recipient.UnsubscribeUrl}>", message.ToString());
        Assert.Contains("List-Unsubscribe-Post: List-Unsubscribe=One-Click", message.ToString());
        Assert.Contains(recipient.Reference, message.ToString());
    }

    private sealed class MemberQueries : DbCommandInterceptor
    {
        public int Count { get; set; }

        public void Watch(MemberValidatorBuilder engine) => engine.Services
            .ConfigureDbContext<DummyHost.SqliteDb>(options => options.AddInterceptors(this))
            .ConfigureDbContext<DummyHost.PostgreSqlDb>(options => options.AddInterceptors(this))
            .ConfigureDbContext<DummyHost.SqlServerDb>(options => options.AddInterceptors(this));

        public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
        {
            Count += result.CommandText.Contains("FirstName", StringComparison.Ordinal) ? 1 : 0;
            return result;
        }
    }
}
