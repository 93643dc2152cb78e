using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Web.Api;

public class StandingApiTests
{
    private const string Ana = OptInRig.Ana;

    [Theory, Databases]
    public async Task History_tells_each_change_with_its_reason_and_actor_and_hides_a_trap_from_the_client(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        var (api, user) = (host.Administrator, host.UserOf(client));
        var id = (await user.PostAsync($"clients/{client}/members", new { email = Ana, permission = true })).Id;
        await user.PostAsync($"members/{id}/unsubscribe");
        Assert.Equal("active", (await api.PostAsync($"members/{id}/reinstate", new { reason = "The wrong row" }))["status"]);
        await api.PostAsync("spam-traps", new { emails = new[] { Ana } });

        var (all, own) = (await api.ItemsAsync($"members/{id}/history"), await user.ItemsAsync($"members/{id}/history"));

        Assert.Equal(
            ["active added ", "unsubscribed unsubscribed ", "active reinstated The wrong row", "undeliverable spam_trap "],
            all.Select(step => $"{step["status"]} {step["reason"]} {step["note"]}"));
        Assert.Equal(["added ", "unsubscribed ", "reinstated ", "not_permitted "], own.Select(step => $"{step["reason"]} {step["note"]}"));
        Assert.Equal([true, true, false, false], all.Select(step => (string)step["actor"] == (string)all[0]["actor"]));
        Assert.Equal(all.Select(step => (DateTime)step["at"]).Order(), all.Select(step => (DateTime)step["at"]));
        Assert.Empty(await host.AllAsync<Suppression>());
    }

    [Theory]
    [Databases("bounced", false, "200"), Databases("bounced", true, "200"), Databases("unsubscribed", false, "200")]
    [Databases("unsubscribed", true, "email: suppressed"), Databases("complained", false, "email: suppressed")]
    public async Task Reinstate_undoes_a_bounce_or_staffs_unsubscribe_and_nothing_else(
        Provider provider, string reason, bool everywhere, string outcome)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var id = (await host.CertifyAsync(client, Ana)).Member.Id;
        await host.CertifyAsync(await host.AddClientAsync(), Ana);
        await api.PostAsync("suppressions", new { emails = new[] { Ana }, reason, clientId = everywhere ? (long?)null : client });

        Assert.Equal("reason: blank", (await api.PostAsync($"members/{id}/reinstate", new { reason = " " })).Outcome);
        Assert.Equal(outcome, (await api.PostAsync($"members/{id}/reinstate", new { reason = "A mistake" })).Outcome);

        Assert.Equal([outcome == "200", !everywhere], (await host.StatusesAsync()).Split(' ').Select(status => status == "Active"));
        Assert.Equal(outcome == "200" ? 0 : 1, (await host.AllAsync<Suppression>()).Count);
    }

    [Theory, InlineData(SuppressionReason.Unsubscribed), InlineData(SuppressionReason.Complained)]
    public async Task Removing_the_owners_own_suppression_stays_in_the_history_and_opens_no_way_back(SuppressionReason reason)
    {
        await using var host = await TestHost.StartAsync();
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var id = (await host.CertifyAsync(client, Ana)).Member.Id;
        var suppression = await host.AddAsync(new Suppression { Email = Ana, ClientId = client, Reason = reason, ByOwner = true });

        Assert.Equal(204, (await api.SendAsync(HttpMethod.Delete, $"suppressions/{suppression.Id}")).Status);

        Assert.Equal("suppression_removed", (string)(await api.ItemsAsync($"members/{id}/history"))[^1]["reason"]);
        Assert.Equal("email: suppressed", (await api.PostAsync($"members/{id}/reinstate", new { reason = "Please" })).Outcome);
        Assert.Equal("Unsubscribed", await host.StatusesAsync());
    }

    [Fact]
    public async Task Reinstate_that_a_rule_refuses_keeps_the_suppression_and_never_confirms_for_the_owner()
    {
        await using var rig = await OptInRig.StartAsync();
        var api = rig.Host.Administrator;
        var trapped = await rig.StoreAsync("trap@example.org");
        await rig.SignUpAsync();
        await rig.UnsubscribeAsync();
        await rig.UnsubscribeAsync("trap@example.org");
        await api.PostAsync("spam-traps", new { emails = new[] { "trap@example.org" } });

        Assert.Equal("email: spam_trap", (await api.PostAsync($"members/{trapped}/reinstate", new { reason = "Why not" })).Outcome);
        Assert.Equal(
            "email: unconfirmed",
            (await api.PostAsync($"members/{(await rig.MemberAsync()).Id}/reinstate", new { reason = "Why not" })).Outcome);
        Assert.Equal(2, (await rig.Host.AllAsync<Suppression>()).Count);
    }

    [Fact]
    public async Task Override_points_an_unsubscribed_member_to_reinstating_and_takes_an_undeliverable_one_back()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        await host.AddUncheckedAsync(client, Ana, MemberStatus.Unsubscribed);
        await host.AddUncheckedAsync(client, "bo@example.org", MemberStatus.Undeliverable);
        Task<ApiReply> OverrideAsync(string email) =>
            host.Administrator.PostAsync($"clients/{client}/members/manual-override", new { email, reason = "Asked by phone" });

        Assert.Contains("reinstate the member", (await OverrideAsync(Ana)).Text);
        Assert.Equal("201", (await OverrideAsync("bo@example.org")).Outcome);
        Assert.Equal("Unsubscribed Active", await host.StatusesAsync());
    }

    [Fact]
    public async Task Suppressions_with_any_fault_are_refused_whole()
    {
        await using var host = await TestHost.StartAsync();
        foreach (var (body, outcome) in new (object, string)[]
        {
            (new { reason = "bounced" }, "emails: blank"),
            (new { emails = new[] { Ana }, reason = "bored" }, "reason: inclusion"),
            (new { emails = new[] { Ana, "no address" }, reason = "bounced" }, "emails: invalid"),
            (new { emails = new[] { Ana }, reason = "bounced", clientId = 987654 }, "clientId: required"),
            (new { emails = Enumerable.Repeat(Ana, 10_001), reason = "bounced" }, "emails: too_many"),
        })
        {
            Assert.Equal(outcome, (await host.Administrator.PostAsync("suppressions", body)).Outcome);
        }

        Assert.Empty(await host.AllAsync<Suppression>());
    }

    [Theory, Databases]
    public async Task Standing_check_on_demand_says_what_it_found(Provider provider)
    {
        await using var host =
            await TestHost.StartAsync(provider, new HostSetup { Settings = { ["MemberValidator:Verifier:Sweep:Enabled"] = "false" } });
        await host.AddAsync(new Suppression { Email = Ana, Reason = SuppressionReason.Complained });
        var id = (await host.AddUncheckedAsync(await host.AddClientAsync(), Ana)).Id;

        Assert.Equal(202, (await host.Administrator.PostAsync("standing-checks")).Status);

        var check = (await Eventually.ReadAsync(
            () => host.Administrator.ItemsAsync("standing-checks"), checks => (string)checks[0]["status"] == "completed"))[0];
        Assert.Equal((1, 1), ((int)check["checked"], (int)check["changed"]));
        Assert.Equal(
            [$"{id} unsubscribed complained"],
            (await host.Administrator.ItemsAsync("standing-checks/findings"))
                .Select(each => $"{each["memberId"]} {each["status"]} {each["reason"]}"));
    }
}
