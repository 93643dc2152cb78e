using System.Net.Http.Json;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Web.Api;

/// <summary>What is done with members once they are in.</summary>
public class EverydayApiTests
{
    private const string Ana = OptInRig.Ana;

    [Theory, Databases]
    public async Task Members_are_filtered_counted_and_paged_without_a_count(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync(memberLimit: 3));
        var import = await api.ImportAsync(client, ImportScenarios.ListOf(2));
        await host.AddAsync(new Member { ClientId = client, Email = "ana@bücher.example", LastName = "Ruiz" });
        await host.AddUncheckedAsync(client, "bo@example.org", MemberStatus.Pending);
        await host.CertifyAsync(await host.AddClientAsync(), "ana@bücher.example");

        foreach (var (query, total) in new[]
        {
            ("email=%20ANA@Bücher.example", "1"), ("email=ana", "0"), ("status=pending", "1"), ("channel=import&status=active", "2"),
            ($"importId={import.Id}", "2"), ("q=ruiz", "1"), ("q=ruiz&status=pending", "0"), ("total=false", null),
        })
        {
            var page = await api.GetAsync($"clients/{client}/members?{query}");
            Assert.Equal((query, total, total ?? "4"), (query, page["total"], $"{page.Json["items"].AsArray().Count}"));
        }

        foreach (var query in new[] { "status=gone", "channel=1", "importId=x", "total=no", "email=a%00b" })
            Assert.Contains($"'{query.Split('=')[0]}' must", (await api.GetAsync($"clients/{client}/members?{query}"))["detail"]);
        var counts = await host.UserOf(client).GetAsync($"clients/{client}/members/counts");
        Assert.Equal(("4", "3", "1", "true"), (counts["total"], counts["active"], counts["pending"], counts["full"]));
    }

    [Theory, Databases]
    public async Task Patch_changes_what_it_names_and_puts_a_new_address_through_the_channels_rules(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        var member = await host.AddAsync(
            new Member { ClientId = client, Email = Ana, FirstName = "Ana", LastName = "Ruiz" },
            new SpamTrap { Value = "trap@example.org" });
        Task<ApiReply> EditAsync(object body) => PatchAsync(host.UserOf(client), $"members/{member.Id}", body);

        var renamed = await EditAsync(new { firstName = " Anna ", email = "ANA@example.org" });
        Assert.Equal(
            (Ana, "Anna", "Ruiz", $"{client}"), (renamed["email"], renamed["firstName"], renamed["lastName"], renamed["clientId"]));
        Assert.Null((await EditAsync(new { lastName = (string)null }))["lastName"]);
        Assert.Equal("firstName: too_long", (await EditAsync(new { firstName = new string('a', 101) })).Outcome);
        Assert.Equal("permission: permission", (await EditAsync(new { email = "anna@example.org" })).Outcome);
        Assert.Equal("email: blank", (await EditAsync(new { email = "", permission = true })).Outcome);
        Assert.Equal(
            "email: not_permitted", (await EditAsync(new { email = "trap@example.org", firstName = "X", permission = true })).Outcome);
        Assert.Equal(400, (await EditAsync(new { email = 7 })).Status);

        var moved = await EditAsync(new { email = "anna@gmail.con", permission = true });
        Assert.Equal(("anna@gmail.con", "Anna", "anna@gmail.com"), (moved["email"], moved["firstName"], moved["suggestion"]));
        Assert.Single(await host.AllAsync<Member>());
    }

    [Theory, Databases]
    public async Task Opted_out_member_is_neither_edited_nor_deleted_back_onto_the_list(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var id = (await host.AddUncheckedAsync(client, Ana, MemberStatus.Unsubscribed)).Id;

        Assert.Equal("email: suppressed", (await PatchAsync(api, $"members/{id}", new { email = "ana+2@example.org" })).Outcome);
        Assert.Equal("unsubscribed", (await PatchAsync(api, $"members/{id}", new { firstName = "Ana", status = "active" }))["status"]);
        Assert.Equal(204, (await api.SendAsync(HttpMethod.Delete, $"members/{id}")).Status);

        Assert.Equal(404, (await api.SendAsync(HttpMethod.Delete, $"members/{id}")).Status);
        Assert.Equal("suppressed", await host.OutcomeAsync(client, Ana));
    }

    [Fact]
    public async Task Confirmation_is_resent_to_a_pending_member_within_the_mailboxs_limits()
    {
        await using var rig = await OptInRig.StartAsync();
        await rig.TokenAsync(firstName: "Ana");
        var route = $"members/{(await rig.MemberAsync()).Id}/resend-confirmation";

        Assert.Equal("base: not_resent", (await rig.Host.Administrator.PostAsync(route)).Outcome);
        rig.Clock.Advance(minutes: 60);
        Assert.Equal("202", (await rig.Host.UserOf(rig.ClientId).PostAsync(route)).Outcome);

        await rig.ConfirmAsync((await rig.MailAsync()).Token);
        Assert.Equal(("Ana", MemberStatus.Active), ((await rig.MemberAsync()).FirstName, (await rig.MemberAsync()).Status));
        Assert.Equal("base: not_pending", (await rig.Host.Administrator.PostAsync(route)).Outcome);
    }

    [Fact]
    public async Task Action_on_several_members_reports_each_and_leaves_another_clients_alone()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        long[] ids =
            [(await host.CertifyAsync(client, Ana)).Member.Id, (await host.CertifyAsync(await host.AddClientAsync(), Ana)).Member.Id];
        async Task<IEnumerable<string>> ActAsync(string action) =>
            (await host.UserOf(client).PostAsync("members/actions", new { ids, action })).Json["results"].AsArray()
                .Select(each => $"{each["done"]}{string.Concat(each["codes"].AsArray().Select(code => $" {code}"))}");

        Assert.Equal(["false forbidden", "false not_found"], await ActAsync("recertify"));
        Assert.Equal(["true", "false not_found"], await ActAsync("unsubscribe"));
        Assert.Equal("Unsubscribed Active", await host.StatusesAsync());
        Assert.Equal(
            "ids: too_many",
            (await host.Administrator.PostAsync("members/actions", new { ids = new long[101], action = "delete" })).Outcome);
    }

    [Theory]
    [InlineData("ana@gmail.con", 201, "ana@gmail.com")]
    [InlineData("ana@hotmailcom", 422, "ana@hotmail.com")]
    [InlineData("ana@yahoo", 422, "ana@yahoo.com")]
    [InlineData("ana@outlook,com", 422, "ana@outlook.com")]
    [InlineData("ana lee@hotmailcom", 422, null)]
    public async Task Add_is_answered_with_a_typo_hint_whether_refused_or_not(string email, int status, string? suggestion)
    {
        await using var host = await TestHost.StartAsync();

        var reply = await host.Administrator.PostAsync($"clients/{await host.AddClientAsync()}/members", new { email });

        Assert.Equal((status, suggestion), (reply.Status, reply["suggestion"]));
    }

    [Theory, Databases]
    public async Task Client_is_patched_and_is_deleted_only_when_empty(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync(memberLimit: 5));
        await host.AddClientAsync();
        var member = (await host.CertifyAsync(client, Ana)).Member.Id;

        var patched = await PatchAsync(api, $"clients/{client}", new { name = "Daily", exclusive = true });
        Assert.Equal(("Daily", "weekly", "true", "5"), (patched["name"], patched["slug"], patched["exclusive"], patched["memberLimit"]));
        Assert.Null((await PatchAsync(api, $"clients/{client}", new { memberLimit = (int?)null }))["memberLimit"]);
        Assert.Equal("slug: taken", (await PatchAsync(api, $"clients/{client}", new { slug = "weekly-2" })).Outcome);
        Assert.Equal("base: not_empty", (await api.SendAsync(HttpMethod.Delete, $"clients/{client}")).Outcome);
        await api.SendAsync(HttpMethod.Delete, $"members/{member}");
        Assert.Equal(204, (await api.SendAsync(HttpMethod.Delete, $"clients/{client}")).Status);
        Assert.Single(await host.AllAsync<Client>());
    }

    [Theory, Databases]
    public async Task Operators_lists_hold_an_entry_from_its_adding_to_its_removal(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client, other) = (host.Administrator, await host.AddClientAsync(), await host.AddClientAsync());
        foreach (var (route, body, email, code) in new (string, object, string, string)[]
        {
            ("suppressions", new { emails = new[] { "A@example.org" }, reason = "bounced" }, "a@example.org", "suppressed"),
            ("spam-traps", new { emails = new[] { "b@example.org" } }, "b@example.org", "spam_trap"),
            ("reservations", new { value = "C@example.org", clientId = other }, "c@example.org", "exclusive"),
            ("address-rules", new { value = "d", kind = "role_name", clientId = client }, "d@example.org", "blocked"),
        })
        {
            Assert.True((await api.PostAsync(route, body)).Status is 201 or 204);
            Assert.True((await api.PostAsync(route, body)).Outcome is "204" or "value: taken");
            Assert.Equal(code, await host.OutcomeAsync(client, email));
            Assert.Equal(
                ("1", "0"), ((await api.GetAsync($"{route}?q={email[0]}"))["total"], (await api.GetAsync($"{route}?q=z"))["total"]));

            var id = Assert.Single(await api.ItemsAsync(route))["id"];
            Assert.Equal(204, (await api.SendAsync(HttpMethod.Delete, $"{route}/{id}")).Status);
            Assert.Equal(404, (await api.SendAsync(HttpMethod.Delete, $"{route}/{id}")).Status);
            Assert.Equal("ok", await host.OutcomeAsync(client, email));
        }

        Assert.Equal("clientId: required", (await api.PostAsync("reservations", new { value = "example.net" })).Outcome);
    }

    [Theory, Databases("address-rules", "blocked"), Databases("reservations", "exclusive")]
    public async Task Block_or_reservation_leaves_members_on_until_an_administrator_takes_them_off(
        Provider provider, string route, string reason)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client, spared) = (host.Administrator, await host.AddClientAsync(), await host.AddClientAsync());
        foreach (var (to, email) in new[] { (client, Ana), (client, "bo@news.example.org"), (client, "cy@example.net"), (spared, Ana) })
            await host.CertifyAsync(to, email);
        await host.AddAsync(new AddressRule { Value = "example.org", Allows = true, ClientId = spared });

        var entry = await api.PostAsync(route, new { value = "example.org", clientId = route == "reservations" ? spared : (long?)null });

        Assert.Equal(("2", "Active Active Active Active"), (entry["activeMembers"], await host.StatusesAsync()));
        Assert.Equal("2", (await api.PostAsync($"{route}/{entry.Id}/take-off"))["activeMembers"]);
        Assert.Equal("Unsubscribed Unsubscribed Active Active", await host.StatusesAsync());
        Assert.Equal("0", (await api.GetAsync($"{route}/{entry.Id}/matches"))["activeMembers"]);
        Assert.Equal([reason, reason], (await host.AllAsync<StatusChange>()).Select(step => step.Reason));
    }

    [Theory, Databases]
    public async Task Refusals_of_every_channel_are_listed_until_they_age_out_or_the_person_is_erased(Provider provider)
    {
        await using var rig = await OptInRig.StartAsync(provider);
        var (api, client) = (rig.Host.Administrator, rig.ClientId);
        async Task<IEnumerable<string>> ListAsync() =>
            (await api.ItemsAsync("refusals")).Select(each => $"{each["channel"]} {each["email"]} {each["code"]}").Order();
        await rig.Host.AddAsync(new SpamTrap { Value = "trap@example.org" });
        await rig.Host.CertifyAsync(client, "no\0address");
        await rig.Host.CertifyAsync(client, "Info@example.org", MemberChannel.Client);
        await api.UploadAsync(client, "email\nsales@example.org\nbo@example.org");
        await rig.RunAsync("imports");
        await rig.SignUpAsync("trap@example.org");
        await rig.ReferAsync(await rig.StoreAsync(Ana), "bo@example.org");

        Assert.Equal(
            [
                "admin no address invalid", "client info@example.org role", "import sales@example.org role",
                "referral bo@example.org taken",
                "signup trap@example.org spam_trap",
            ],
            await ListAsync());
        Assert.Equal("1", (await api.GetAsync("refusals?email=TRAP@example.org&channel=signup"))["total"]);

        await api.PostAsync("people/erase", new { email = "bo@example.org" });
        await rig.Host.CertifyAsync(client, "bo@example.org");
        Assert.Contains("admin  suppressed", await ListAsync());
        Assert.DoesNotContain(await ListAsync(), row => row.Contains("bo@"));

        rig.Clock.Advance(days: 8);
        await rig.RunAsync("purge-refusals");
        Assert.Empty(await rig.Host.AllAsync<RefusedAttempt>());
    }

    [Fact]
    public async Task Spot_check_also_says_what_our_own_rules_make_of_the_address()
    {
        await using var host = await TestHost.StartAsync();
        await host.AddAsync(new Suppression { Email = "gone@example.org" }, new AddressRule { Value = "blocked.example" });

        foreach (var (email, codes) in new[]
        {
            (Ana, ""), ("info@example.org", "role"), ("gone@example.org", "suppressed"), ("a@blocked.example", "blocked"),
        })
        {
            Assert.Equal(
                codes, string.Join(' ', (await host.Administrator.PostAsync("spot-check", new { email })).Json["codes"].AsArray()));
        }
    }

    private static Task<ApiReply> PatchAsync(ApiCaller caller, string route, object body) =>
        caller.SendAsync(HttpMethod.Patch, route, JsonContent.Create(body));
}
