using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members;

public class CoreRuleTests
{
    [Theory, Databases]
    public async Task Certify_address_on_its_own_gets_the_code_of_its_fault(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        (string Email, string Outcome)[] cases =
        [
            ("ana@example.org", "ok"), (" ANA@Example.org ", "taken"), ("", "blank"), ("ana", "invalid"), ("a\0@example.org", "invalid"),
            (new string('a', 2_000_000) + "@example.org", "invalid"), ("info+x@example.org", "role"), ("bo@x.yopmail.com", "disposable"),
        ];

        foreach (var (email, outcome) in cases)
            Assert.Equal(outcome, await host.OutcomeAsync(client, email));
        Assert.Equal("ana@example.org", Assert.Single(await host.AllAsync<Member>()).Email);
        Assert.Equal("ana@example.org", Assert.Single(await host.AllAsync<EmailAddress>()).Address);
    }

    [Theory, Databases]
    public async Task Certify_trap_is_named_to_an_administrator_only(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddAsync(new SpamTrap { Value = "Trap@Example.org" }, new SpamTrap { Value = "@Traps.example" });

        Assert.Equal("spam_trap", await host.OutcomeAsync(client, "trap@example.org"));
        Assert.Equal("spam_trap", await host.OutcomeAsync(client, "ana@deep.mail.traps.example"));
        Assert.Equal("not_permitted", await host.OutcomeAsync(client, "trap@example.org", MemberChannel.Client));
        Assert.Equal("ok", await host.OutcomeAsync(client, "ana@nottraps.example"));
    }

    [Theory, Databases]
    public async Task Certify_exclusive_clients_active_member_is_reserved_and_nobody_is_evicted(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (earlier, exclusive, later) =
            (await host.AddClientAsync(), await host.AddClientAsync(exclusive: true), await host.AddClientAsync());
        await host.AddUncheckedAsync(exclusive, "pending@example.org", MemberStatus.Pending);
        await host.CertifyAsync(earlier, "ana@example.org");
        var reserving = await host.CertifyAsync(exclusive, "ana@example.org");

        Assert.Equal("exclusive", await host.OutcomeAsync(later, "ana@example.org"));
        Assert.Equal("not_permitted", await host.OutcomeAsync(later, "ana@example.org", MemberChannel.Client));
        Assert.Equal("taken", await host.OutcomeAsync(earlier, "ana@example.org"));
        Assert.Equal("ok", await host.OutcomeAsync(later, "pending@example.org"));

        await host.Administrator.PostAsync($"members/{reserving.Member.Id}/unsubscribe");
        Assert.Equal("ok", await host.OutcomeAsync(later, "ana@example.org"));
    }

    [Theory, Databases]
    public async Task Certify_narrowest_reservation_decides(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (owner, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.AddAsync(
            new Exclusivity { ClientId = owner, Value = "corp.example" }, new Exclusivity { ClientId = other, Value = "bo@corp.example" });

        Assert.Equal("ok", await host.OutcomeAsync(owner, "ana@corp.example"));
        Assert.Equal("exclusive", await host.OutcomeAsync(other, "ana@eu.corp.example"));
        Assert.Equal("ok", await host.OutcomeAsync(other, "bo@corp.example"));
        Assert.Equal("exclusive", await host.OutcomeAsync(owner, "bo@corp.example"));
    }

    [Theory, Databases]
    public async Task Certify_allow_wins_over_a_block_or_list_of_its_kind(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (favoured, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.AddAsync(
            new AddressRule { Value = "Rival.example" },
            new AddressRule { Value = "rival.example", ClientId = favoured, Allows = true },
            new AddressRule { Value = "mailinator.com", ClientId = favoured, Allows = true },
            new AddressRule { Kind = AddressRuleKind.RoleName, Value = "Info@", ClientId = favoured, Allows = true },
            new AddressRule { Kind = AddressRuleKind.RoleName, Value = "frontdesk9" });
        (string Email, string ForFavoured, string ForOther)[] cases =
        [
            ("ana@mail.rival.example", "ok", "blocked"), ("ana@mailinator.com", "ok", "disposable"), ("info@example.org", "ok", "role"),
            ("frontdesk9+x@example.org", "blocked", "blocked"), ("abuse@rival.example", "role", "role"),
        ];

        foreach (var (email, forFavoured, forOther) in cases)
            Assert.Equal((forFavoured, forOther), (await host.OutcomeAsync(favoured, email), await host.OutcomeAsync(other, email)));
    }

    [Theory, Databases]
    public async Task Certify_suppression_holds_for_its_client_or_for_all_and_is_reported_in_place_of_taken(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.CertifyAsync(client, "bounced@example.org");
        await host.AddAsync(
            new Suppression { ClientId = client, Email = "Left@example.org" },
            new Suppression { Email = "bounced@example.org", Reason = SuppressionReason.Bounced });

        Assert.Equal("suppressed", await host.OutcomeAsync(client, "left@example.org"));
        Assert.Equal("ok", await host.OutcomeAsync(other, "left@example.org"));
        Assert.Equal("suppressed", await host.OutcomeAsync(client, "bounced@example.org"));
        Assert.Equal("suppressed", await host.OutcomeAsync(other, "bounced@example.org"));
    }

    [Theory]
    [Databases(MemberStatus.Pending, "ok", MemberStatus.Active)]
    [Databases(MemberStatus.Active, "taken", MemberStatus.Active)]
    [Databases(MemberStatus.Unsubscribed, "suppressed", MemberStatus.Unsubscribed)]
    [Databases(MemberStatus.Undeliverable, "undeliverable", MemberStatus.Undeliverable)]
    public async Task Certify_existing_member_depends_on_its_status(
        Provider provider, MemberStatus before, string outcome, MemberStatus after)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddUncheckedAsync(client, "ana@example.org", before);

        Assert.Equal(outcome, await host.OutcomeAsync(client, "ana@example.org"));
        Assert.Equal(after, Assert.Single(await host.AllAsync<Member>()).Status);
    }

    [Theory, Databases]
    public async Task Certify_limit_counts_active_members_and_spares_the_administrator(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync(memberLimit: 1);
        await host.AddUncheckedAsync(client, "pending@example.org", MemberStatus.Pending);

        Assert.Equal("ok", await host.OutcomeAsync(client, "ana@example.org", MemberChannel.Client));
        Assert.Equal("limit", await host.OutcomeAsync(client, "bo@example.org", MemberChannel.Client));
        Assert.Equal("limit", await host.OutcomeAsync(client, "pending@example.org", MemberChannel.Client));
        Assert.Equal("ok", await host.OutcomeAsync(client, "bo@example.org"));
    }

    [Fact]
    public async Task Certify_with_the_format_rule_removed_still_refuses_what_cannot_be_stored()
    {
        await using var host = await TestHost.StartAsync(
            Provider.Sqlite, engine => engine.AddRules<Member>(rules => rules.Remove("format")));
        var client = await host.AddClientAsync();

        Assert.Equal("ok", await host.OutcomeAsync(client, "ana@localhost"));
        Assert.Equal("invalid", await host.OutcomeAsync(client, new string('a', 300) + "@example.org"));
    }

    [Fact]
    public async Task Certify_non_ascii_local_part_is_accepted_once_the_host_opts_in()
    {
        var setup = new HostSetup { Settings = { ["MemberValidator:Addresses:AllowUnicodeLocalPart"] = "true" } };
        await using var host = await TestHost.StartAsync(Provider.Sqlite, setup);

        Assert.Equal("josé@example.org", (await host.CertifyAsync(await host.AddClientAsync(), "JOSÉ@example.org")).Member.Email);
    }
}
