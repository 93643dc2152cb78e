using MemberValidator.Members;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Members;

public class CertifierTests
{
    [Theory, Databases]
    public async Task Certify_good_member_is_stored_with_its_address_and_who_vouched(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await using var scope = host.Scope();
        scope.Get<ICurrentActor>().ActAs(new Actor("night shift", IsAdministrator: true));
        var member = new Member { ClientId = client, Email = "Ana@Gmail.con", FirstName = " Ana ", LastName = "Ruiz" };
        member.Status = MemberStatus.Pending;

        var result = await scope.Get<ICertifier>().CertifyAsync(member);

        Assert.Same(member, result.Member);
        Assert.Equal(("ana@gmail.con", "Ana Ruiz", MemberStatus.Active), (member.Email, member.FullName, member.Status));
        Assert.Equal(("ana@gmail.con", "ana@gmail.com"), (result.EmailAddress.Address, result.Suggestion));
        var consent = Assert.Single(await host.AllAsync<Consent>());
        Assert.Equal((member.Id, "night shift", DateTimeKind.Utc), (consent.MemberId, consent.VouchedBy, consent.CreatedAt.Kind));
        Assert.NotEqual(default, member.UpdatedAt);
    }

    [Theory, Databases]
    public async Task Certify_one_address_for_two_clients_shares_its_email_address(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var first = await host.CertifyAsync(await host.AddClientAsync(), "ana@example.org");
        var second = await host.CertifyAsync(await host.AddClientAsync(), "ana@example.org");

        Assert.Equal(first.EmailAddress.Id, second.EmailAddress.Id);
        Assert.Single(await host.AllAsync<EmailAddress>());
    }

    [Theory, Databases]
    public async Task Certify_refusal_writes_nothing_and_leaves_nothing_to_save(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var client = await scope.Db.FindAsync<Client>(await host.AddClientAsync());
        var member = new Member { Email = "info@example.org" };
        client.Members.Add(member);
        client.Name = "Renamed";

        Assert.Equal("role", (await scope.Get<ICertifier>().CertifyAsync(member)).Outcome());
        Assert.Equal("Weekly", Assert.Single(await host.AllAsync<Client>()).Name);
        Assert.Equal(1, await scope.Db.SaveChangesAsync());
        Assert.Empty(await host.AllAsync<Member>());
        Assert.Empty(await host.AllAsync<EmailAddress>());
    }

    [Theory, Databases]
    public async Task Certify_member_that_holds_its_client_is_stored_for_it(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var detached = await host.AddAsync(new Client { Name = "Old" });
        await using var scope = host.Scope();
        var certifier = scope.Get<ICertifier>();

        Assert.Equal("ok", (await certifier.CertifyAsync(new Member { Client = detached, Email = "ana@example.org" })).Outcome());
        Assert.Equal(
            "ok", (await certifier.CertifyAsync(new Member { Client = new Client { Name = "New" }, Email = "bo@example.org" })).Outcome());
        var owners = scope.Db.Set<Member>().OrderBy(member => member.Email).Select(member => member.Client.Name);
        Assert.Equal(["Old", "New"], await owners.ToListAsync());
        Assert.Equal(2, (await host.AllAsync<Client>()).Count);
    }

    [Theory, Databases]
    public async Task Certify_refused_member_of_a_new_client_writes_no_client(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();

        var result = await scope.Get<ICertifier>().CertifyAsync(
            new Member { Client = new Client { Name = "New" }, Email = "info@example.org" });

        Assert.Equal("role", result.Outcome());
        Assert.Empty(await host.AllAsync<Client>());
    }

    [Theory, Databases]
    public async Task Certify_pending_member_keeps_the_names_that_the_form_left_out(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        var pending = new Member { ClientId = client, Email = "ana@example.org", FirstName = "A", LastName = "Ruiz" };
        (pending.Status, pending.Channel) = (MemberStatus.Pending, MemberChannel.Signup);
        await host.AddAsync(pending);
        await using var scope = host.Scope();

        var result = await scope.Get<ICertifier>().CertifyAsync(
            new MemberParams { ClientId = client, Email = "ana@example.org", FirstName = "Ana" });

        var stored = Assert.Single(await host.AllAsync<Member>());
        Assert.Equal((pending.Id, "Ana Ruiz", MemberChannel.Admin), (result.Member.Id, stored.FullName, stored.Channel));
    }

    [Theory, Databases]
    public async Task Certify_same_member_twice_is_taken(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var member = new Member { ClientId = await host.AddClientAsync(), Email = "ana@example.org" };

        await scope.Get<ICertifier>().CertifyAsync(member);

        Assert.Equal("taken", (await scope.Get<ICertifier>().CertifyAsync(member)).Outcome());
    }

    [Theory, Databases]
    public async Task Certify_in_a_hosts_transaction_is_rolled_back_with_it(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync(exclusive: true);
        await using var scope = host.Scope();

        await using (await scope.Db.Database.BeginTransactionAsync())
        {
            Assert.True(
                (await scope.Get<ICertifier>().CertifyAsync(new MemberParams { ClientId = client, Email = "ana@example.org" })).Succeeded);
            Assert.Equal(1, await scope.Db.Set<Member>().CountAsync());
        }

        Assert.Empty(await host.AllAsync<Member>());
    }

    [Fact]
    public async Task Certify_runs_a_hosts_rule_once()
    {
        var runs = 0;
        await using var host = await TestHost.StartAsync(
            Provider.Sqlite, engine => engine.AddRules<Member>(rules => rules.Validate("counted", (_, _) => { runs++; })));

        await host.CertifyAsync(await host.AddClientAsync(exclusive: true, memberLimit: 5), "ana@example.org", MemberChannel.Client);

        Assert.Equal(1, runs);
    }

    [Fact]
    public async Task Certify_by_a_clients_user_is_held_to_the_client_channel_and_to_that_client()
    {
        await using var host = await TestHost.StartAsync();
        var (own, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        await using var scope = host.Scope();
        scope.Get<ICurrentActor>().ActAs(new Actor("user", ClientId: own));
        var certifier = scope.Get<ICertifier>();

        Assert.Equal(
            "permission", (await certifier.CertifyAsync(new MemberParams { ClientId = own, Email = "ana@example.org" })).Outcome());
        Assert.Equal(
            "required",
            (await certifier.CertifyAsync(new MemberParams { ClientId = other, Email = "ana@example.org" }, permission: true)).Outcome());
    }

    [Fact]
    public async Task ManualOverride_outside_a_request_needs_a_named_administrator()
    {
        await using var host = await TestHost.StartAsync();
        var input = new MemberParams { ClientId = await host.AddClientAsync(), Email = "info@example.org" };
        await using var scope = host.Scope();

        Assert.Equal("forbidden", (await scope.Get<IManualOverrider>().ManualOverrideAsync(input, "Asked by phone")).Outcome());
        scope.Get<ICurrentActor>().ActAs(new Actor("night shift", IsAdministrator: true));
        var result = await scope.Get<IManualOverrider>().ManualOverrideAsync(input, "Asked by phone");

        var record = Assert.Single(await host.AllAsync<Override>());
        Assert.Equal((result.Member.Id, "night shift", "Asked by phone"), (record.MemberId, record.Administrator, record.Reason));
    }
}
