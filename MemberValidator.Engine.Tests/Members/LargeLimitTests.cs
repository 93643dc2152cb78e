using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members;

/// <summary>The limit of a list that is large enough to be tallied.</summary>
public class LargeLimitTests
{
    [Theory, Databases]
    public async Task Limit_is_exact_whatever_raw_sql_has_done_to_the_tallied_members(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, ImportScenarios.InBatchesOf(700));
        var client = await host.AddClientAsync(memberLimit: 5000);
        await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(3000));
        await host.Database.RowsAsync("""UPDATE "Member" SET "Status" = 0""");
        Assert.Equal("ok", await host.OutcomeAsync(client, "ana@example.org", MemberChannel.Client));
        Assert.NotEmpty(await host.AllAsync<ListTally>());

        await host.Database.RowsAsync("""UPDATE "Member" SET "Status" = 1 WHERE "Email" NOT LIKE 'p29__@%'""");
        var import = await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(2500).Replace("\np", "\nq"));

        Assert.Equal("completed 2500 = 2099 + 401", import.Counts());
        Assert.Equal("limit", await host.OutcomeAsync(client, "bo@example.org", MemberChannel.Client));
        await host.Database.RowsAsync("""DELETE FROM "Member" WHERE "Email" = 'p1@example.org'""");
        Assert.Equal("ok", await host.OutcomeAsync(client, "bo@example.org", MemberChannel.Client));
    }

    [Theory, Databases]
    public async Task Those_who_left_make_room_only_for_as_long_as_they_stay_away(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync(memberLimit: 3002);
        await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(3000));
        await host.CertifyAsync(client, "ana@example.org");
        Assert.NotEmpty(await host.AllAsync<ListTally>());

        await host.Database.RowsAsync("""UPDATE "Member" SET "Status" = 2 + "Id" % 2 WHERE "Email" LIKE 'p1%'""");
        Assert.Equal("ok", await host.OutcomeAsync(client, "bo@example.org", MemberChannel.Client));

        await host.Database.RowsAsync("""UPDATE "Member" SET "Status" = 1""");
        Assert.Equal("limit", await host.OutcomeAsync(client, "cy@example.org", MemberChannel.Client));
    }

    [Theory, Databases]
    public async Task Older_members_that_a_host_moves_in_count_toward_the_limit(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (former, client) = (await host.AddClientAsync(), await host.AddClientAsync(memberLimit: 2300));
        await host.Administrator.ImportAsync(former, ImportScenarios.ListOf(1199).Replace("\np", "\nq"));
        await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(1100));
        await host.CertifyAsync(client, "ana@example.org");
        Assert.NotEmpty(await host.AllAsync<ListTally>());

        await host.SaveAsync(db =>
            db.Set<Member>().Where(member => member.ClientId == former).ToList().ForEach(each => each.ClientId = client));

        Assert.Equal("limit", await host.OutcomeAsync(client, "bo@example.org", MemberChannel.Client));
    }
}
