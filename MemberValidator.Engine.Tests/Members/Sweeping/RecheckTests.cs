using MemberValidator.Engine.Tests.Verification;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Members.Sweeping;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members.Sweeping;

public class RecheckTests : VerifyingTests
{
    [Theory, Databases]
    public async Task Recheck_says_its_cost_first_and_then_follows_every_answer(Provider provider)
    {
        var host = await StartAsync(provider, "Concurrency=1");
        var client = await SeedAsync(host, MemberStatus.Active, [.. Many("ann", 10), "bad@a.com"]);
        await host.AddUncheckedAsync(client, "left@a.com", MemberStatus.Unsubscribed);
        await host.AddUncheckedAsync(client, "back@a.com", MemberStatus.Undeliverable);
        await host.AddAsync(
            new EmailAddress { Address = "back@a.com", Verdict = Verdict.Undeliverable, VerifiedAt = Clock.Now.UtcDateTime });
        await SeedAsync(host, MemberStatus.Active, "other@a.com");
        var route = $"clients/{client}/recheck";

        Assert.Equal("12", (await host.Administrator.GetAsync(route))["paidCalls"]);
        Assert.Equal((202, 202), ((await host.Administrator.PostAsync(route)).Status, (await host.Administrator.PostAsync(route)).Status));
        Assert.Empty(Vendor.Requests);
        await host.RunJobAsync(RecheckJob.Kind);

        var latest = (await host.Administrator.GetAsync(route)).Json["latest"];
        Assert.Equal(("completed 12 2", 12), ($"{latest["status"]} {latest["checked"]} {latest["changed"]}", Vendor.Requests.Count));
        Assert.Superset(new HashSet<string> { "bad@a.com Undeliverable", "back@a.com Active" }, (await StatusesAsync(host)).ToHashSet());
    }

    [Fact]
    public async Task Recheck_waits_out_an_outage_and_pays_for_no_address_twice()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1");
        var route = $"clients/{await SeedAsync(host, MemberStatus.Active, Many("ann", 20))}/recheck";
        await host.Administrator.PostAsync(route);
        Clock.Now += TimeSpan.FromSeconds(1);
        var answered = new List<string>();
        Vendor.Reply = request => answered.Count == 11 ? VendorStandIn.Http(401) : Answer(request);

        await host.RunJobAsync(RecheckJob.Kind);
        Assert.Equal("8", (await host.Administrator.GetAsync(route)).Json["latest"]["checked"].ToString());
        Vendor.Reply = Answer;
        Clock.Now += TimeSpan.FromHours(1);
        await host.RunJobAsync(RecheckJob.Kind);

        Assert.Equal(Many("ann", 20).Order(), answered.Order());

        string Answer(VendorRequest request)
        {
            answered.Add(request.Email);
            return VendorStandIn.ByName(request);
        }
    }

    [Fact]
    public async Task Recheck_that_is_cancelled_stops_after_its_batch()
    {
        var host = await StartAsync(Provider.Sqlite, "Concurrency=1");
        var route = $"clients/{await SeedAsync(host, MemberStatus.Active, Many("ann", 20))}/recheck";
        await host.Administrator.PostAsync(route);
        Vendor.Before = _ => host.Administrator.PostAsync($"{route}/cancel");

        await host.RunJobAsync(RecheckJob.Kind);

        Assert.Equal(
            ("cancelled", 8), ((string)(await host.Administrator.GetAsync(route)).Json["latest"]["status"], Vendor.Requests.Count));
    }
}
