using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members.Standing;

/// <summary>A host's own saves of stored members.</summary>
public class PlainStandingTests
{
    private const string Ana = "ana@example.org";

    [Theory, Databases(MemberStatus.Unsubscribed), Databases(MemberStatus.Pending)]
    public async Task Update_of_a_detached_member_keeps_what_the_hosts_code_did_not_set(Provider provider, MemberStatus status)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, createdAt) = (await host.AddClientAsync(), new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc));
        var id = (await host.AddAsync(new Member
        {
            ClientId = client,
            Email = Ana,
            Status = status,
            Channel = MemberChannel.Import,
            ImportId = 7,
            CreatedAt = createdAt,
        })).Id;

        await host.SaveAsync(db => db.Update(new Member { Id = id, ClientId = client, Email = Ana, FirstName = "N" }));

        var stored = Assert.Single(await host.AllAsync<Member>());
        Assert.Equal(("N", status, MemberChannel.Import, 7, createdAt),
            (stored.FirstName, stored.Status, stored.Channel, stored.ImportId, stored.CreatedAt));

        await host.SaveAsync(db =>
            db.Update(new Member { Id = id, ClientId = client, Email = Ana, Status = MemberStatus.Active, Channel = MemberChannel.Admin }));

        stored = Assert.Single(await host.AllAsync<Member>());
        Assert.Equal((MemberStatus.Active, MemberChannel.Admin), (stored.Status, stored.Channel));
    }

    [Theory, Databases]
    public async Task Update_of_a_member_loaded_before_it_left_does_not_bring_it_back(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var saved = await host.AddAsync(new Member { ClientId = await host.AddClientAsync(), Email = Ana, Status = MemberStatus.Active });
        var loaded = Assert.Single(await host.AllAsync<Member>());
        await host.SaveAsync(db => db.Find<Member>(loaded.Id).Status = MemberStatus.Unsubscribed);

        await host.SaveAsync(db => db.Update(loaded));
        await host.SaveAsync(db => db.Entry(saved).State = EntityState.Modified);

        Assert.Equal("Unsubscribed", await host.StatusesAsync());
    }

    [Theory, Databases("suppressed"), Databases("spam_trap"), Databases("exclusive"), Databases("limit"), Databases("undeliverable")]
    public async Task Resuming_a_paused_member_passes_the_rules_of_standing(Provider provider, string code)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync(exclusive: true, memberLimit: 1);
        var id = (await host.CertifyAsync(client, Ana, MemberChannel.Client)).Member.Id;
        Task SetAsync(MemberStatus status) => host.SaveAsync(db => db.Find<Member>(id).Status = status);
        await SetAsync(MemberStatus.Unsubscribed);
        await SetAsync(MemberStatus.Active);
        await SetAsync(MemberStatus.Unsubscribed);
        var rival = await host.AddClientAsync(exclusive: true);

        await host.SaveAsync(db => _ = code switch
        {
            "suppressed" => db.Add(new Suppression { Email = Ana, ClientId = client }),
            "spam_trap" => db.Add(new SpamTrap { Value = "example.org" }),
            "exclusive" => db.Add(new Member { ClientId = rival, Email = Ana }),
            "limit" => db.Add(new Member { ClientId = client, Email = "bo@example.org" }),
            _ => Condemn(db.Set<EmailAddress>().Single()),
        });

        Assert.Equal(code, (await Assert.ThrowsAsync<RecordInvalidException>(() => SetAsync(MemberStatus.Active))).Errors[0].Code);
        Assert.Equal(["set_by_app", "set_by_app", "set_by_app"], (await host.AllAsync<StatusChange>()).Select(step => step.Reason));

        static object Condemn(EmailAddress address) => (address.Verdict, address.VerifiedAt) = (Verdict.Undeliverable, DateTime.UtcNow);
    }

    [Theory, Databases]
    public async Task Two_exclusive_clients_members_resumed_in_one_save_clash(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.AddUncheckedAsync(await host.AddClientAsync(exclusive: true), Ana, MemberStatus.Unsubscribed);
        await host.AddUncheckedAsync(await host.AddClientAsync(exclusive: true), Ana, MemberStatus.Undeliverable);
        await using var scope = host.Scope();

        await scope.Db.Set<Member>().ForEachAsync(member => member.Status = MemberStatus.Active);

        Assert.Equal("exclusive", await scope.Db.CodeOfRefusalAsync());
    }

    [Theory, Databases]
    public async Task Removing_the_suppression_and_resuming_in_one_save_works(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.CertifyAsync(await host.AddClientAsync(), Ana);
        await host.AddAsync(new Suppression { Email = Ana });

        await host.SaveAsync(db =>
        {
            db.Remove(db.Set<Suppression>().Single());
            db.Set<Member>().Single().Status = MemberStatus.Active;
        });

        Assert.Equal("Active", await host.StatusesAsync());
    }

    [Theory, Databases]
    public async Task Status_or_channel_that_is_none_of_the_enums_values_is_refused(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.CertifyAsync(client, Ana);

        foreach (var change in new Action<DbContext>[]
        {
            db => db.Set<Member>().Single().Status = (MemberStatus)99,
            db => db.Set<Member>().Single().Channel = (MemberChannel)99,
            db => db.Add(new Member { ClientId = client, Email = "bo@example.org", Status = (MemberStatus)(-1) }),
        })
        {
            Assert.Equal("inclusion", (await Assert.ThrowsAsync<RecordInvalidException>(() => host.SaveAsync(change))).Errors[0].Code);
        }
    }

    [Theory, Databases]
    public async Task Stub_with_the_wrong_client_is_checked_against_its_real_one(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (real, wrong) = (await host.AddClientAsync(), await host.AddClientAsync());
        var id = (await host.CertifyAsync(real, Ana)).Member.Id;
        await host.AddAsync(
            new Suppression { Email = "bo@example.org", ClientId = real }, new Suppression { Email = "cy@example.org", ClientId = wrong });
        Task ChangeAsync(string email) => host.SaveAsync(db => db.Attach(new Member { Id = id, ClientId = wrong }).Entity.Email = email);

        Assert.Equal("suppressed", (await Assert.ThrowsAsync<RecordInvalidException>(() => ChangeAsync("bo@example.org"))).Errors[0].Code);
        await ChangeAsync("cy@example.org");

        Assert.Equal([(real, "cy@example.org")], (await host.AllAsync<Member>()).Select(member => (member.ClientId, member.Email)));
    }

    [Theory, Databases]
    public async Task Member_saved_together_with_what_bars_it_is_refused_unless_it_has_left(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();

        foreach (var (bar, code) in new (object, string)[] { (new SpamTrap { Value = "ANA@example.org" }, "spam_trap"),
            (new Suppression { Email = Ana }, "suppressed") })
        {
            var refused =
                await Assert.ThrowsAsync<RecordInvalidException>(() => host.AddAsync(new Member { ClientId = client, Email = Ana }, bar));
            Assert.Equal(code, refused.Errors[0].Code);
        }

        await host.AddAsync(
            new Member { ClientId = client, Email = Ana, Status = MemberStatus.Unsubscribed }, new Suppression { Email = Ana });
        Assert.Equal("Unsubscribed", await host.StatusesAsync());
    }

    [Theory, Databases("delete"), Databases("delete a stub"), Databases("change the address"), Databases("change the client")]
    public async Task Opt_out_outlasts_the_row_that_held_it(Provider provider, string how)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        var id = (await host.AddUncheckedAsync(client, Ana, MemberStatus.Unsubscribed)).Id;

        await host.SaveAsync(db => _ = how switch
        {
            "delete" => db.Remove(db.Find<Member>(id)),
            "delete a stub" => db.Remove(new Member { Id = id }),
            "change the address" => db.Find<Member>(id).Email = "bo@example.org",
            _ => (object)(db.Find<Member>(id).ClientId = other),
        });

        Assert.Equal("suppressed", await host.OutcomeAsync(client, Ana));
    }

    [Theory, Databases]
    public async Task Client_is_deleted_with_its_loaded_unsubscribed_members(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.AddUncheckedAsync(await host.AddClientAsync(), Ana, MemberStatus.Unsubscribed);

        await host.SaveAsync(db => db.Remove(db.Set<Client>().Include(client => client.Members).Single()));

        Assert.Empty(await host.AllAsync<Suppression>());
        Assert.Empty(await host.AllAsync<Member>());
    }
}
