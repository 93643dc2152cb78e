using MemberValidator.Engine.Tests.Imports;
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
        await RunJobAsync(host, RecheckJob.Kind);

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

        await RunJobAsync(host, RecheckJob.Kind);
        Assert.Equal("8", (await host.Administrator.GetAsync(route)).Json["latest"]["checked"].ToString());
        Vendor.Reply = Answer;
        Clock.Now += TimeSpan.FromHours(1);
        await RunJobAsync(host, RecheckJob.Kind);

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

        await RunJobAsync(host, RecheckJob.Kind);

        Assert.Equal(
            ("cancelled", 8), ((string)(await host.Administrator.GetAsync(route)).Json["latest"]["status"], Vendor.Requests.Count));
    }

    [Fact]
    public async Task Import_pays_only_for_as_many_addresses_as_it_takes_to_fill_the_list()
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync(memberLimit: 3);

        var upload = await host.Administrator.UploadAsync(client, $"email\nbad@a.com\n{string.Join('\n', Many("ann", 30))}");
        await RunJobAsync(host, "imports");

        Assert.Equal("completed 31 = 3 + 28", (await host.Administrator.EndOfAsync(upload.Id)).Counts());
        Assert.Equal(["ann0@a.com", "ann1@a.com", "ann2@a.com", "bad@a.com"], Vendor.Emails.Order());
    }

    [Fact]
    public async Task Public_pre_flight_does_not_tell_that_an_address_has_been_verified()
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync();
        Task<ApiReply> AskAsync() => host.Anonymous.PostAsync($"clients/{client}/signups/pre-flight", new { email = "ann@amce.com" });
        var before = await AskAsync();
        Vendor.Reply = _ => VendorStandIn.AtData("invalid", 310, "ann@acme.com");

        Assert.Equal("email: undeliverable", (await AddAsync(host, client, "ann@amce.com")).Outcome);

        Assert.Equal(before, await AskAsync());
    }
}
