using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Members;

public class PlainSaveTests
{
    [Theory, Databases]
    public async Task SaveChanges_member_of_a_new_client_is_normalised_and_its_relations_work(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var typed = new Member { Email = " Ana@Bücher.example", FirstName = "Ana", LastName = "Ruiz" };
        await host.AddAsync(new Client { Name = "Zoë's Café", Members = { typed } });
        await using var scope = host.Scope();

        var member = await scope.Db.Set<Member>().Include(each => each.Client).SingleAsync(each => each.FullName == "Ana Ruiz");

        Assert.Equal(("ana@xn--bcher-kva.example", "zoes-cafe", MemberStatus.Active), (member.Email, member.Client.Slug, member.Status));
        Assert.Same(member, Assert.Single(member.Client.Members));
    }

    [Theory, Databases]
    public async Task SaveChanges_sync_refusal_saves_nothing_and_the_mended_member_saves(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var bad = new Member { Email = "info@example.org" };
        scope.Db.Add(new Client { Name = "Weekly", Members = { new Member { Email = "ana@example.org" }, bad } });

        var refused = Assert.Throws<RecordInvalidException>(() => scope.Db.SaveChanges());

        Assert.Equal((bad, "role"), (refused.Record, refused.Errors[0].Code));
        Assert.Empty(await host.AllAsync<Client>());
        bad.Email = "bo@example.org";
        Assert.Equal(3, scope.Db.SaveChanges());
    }

    [Theory]
    [Databases(false, "taken")]
    [Databases(true, "exclusive")]
    public async Task SaveChanges_two_members_of_one_save_clash(Provider provider, bool twoClients, string code)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var first = new Client { Name = "First", Exclusive = true };
        var second = twoClients ? new Client { Name = "Second", Exclusive = true } : first;
        scope.Db.AddRange(
            new Member { Client = first, Email = "ana@example.org" }, new Member { Client = second, Email = "ANA@example.org" });

        Assert.Equal(code, await scope.Db.CodeOfRefusalAsync());
    }

    [Theory, Databases]
    public async Task SaveChanges_old_member_is_checked_only_when_its_email_or_client_changes(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        var id = (await host.AddUncheckedAsync(client, "Info@Example.org")).Id;
        await using var scope = host.Scope();
        var member = await scope.Db.FindAsync<Member>(id);

        member.FirstName = "Ana";
        await scope.Db.SaveChangesAsync();
        Assert.Equal("Info@Example.org", member.Email);

        member.ClientId = other;
        Assert.Equal("role", await scope.Db.CodeOfRefusalAsync());
        (member.ClientId, member.Email) = (client, "ana@mailinator.com");
        Assert.Equal("disposable", await scope.Db.CodeOfRefusalAsync());
    }

    [Theory, Databases]
    public async Task SaveChanges_after_Update_of_a_detached_member_checks_only_a_real_change(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var old = await host.AddUncheckedAsync(await host.AddClientAsync(), "info@example.org");
        await using var scope = host.Scope();

        old.FirstName = "Ana";
        scope.Db.Update(old);
        await scope.Db.SaveChangesAsync();

        scope.Db.ChangeTracker.Clear();
        old.Email = "sales@example.org";
        scope.Db.Update(old);
        Assert.Equal("role", await scope.Db.CodeOfRefusalAsync());
    }

    [Theory, Databases]
    public async Task SaveChanges_member_does_not_clash_with_its_own_row_or_with_one_being_deleted(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (exclusive, other) = (await host.AddClientAsync(exclusive: true), await host.AddClientAsync());
        await host.AddAsync(
            new Member { ClientId = exclusive, Email = "ana@example.org" }, new Member { ClientId = other, Email = "bo@example.org" });
        await using var scope = host.Scope();
        var members = await scope.Db.Set<Member>().OrderBy(member => member.Email).ToListAsync();

        members[0].ClientId = other;
        scope.Db.Remove(members[1]);
        scope.Db.Add(new Member { ClientId = other, Email = "bo@example.org", FirstName = "New" });

        Assert.Equal(3, await scope.Db.SaveChangesAsync());
    }

    [Theory, Databases]
    public async Task SaveChanges_record_that_cannot_be_stored_is_refused_by_field(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddAsync(new SpamTrap { Value = "trap@example.org" });
        (object Record, string Property, string Code)[] cases =
        [
            (new Member { ClientId = client, Email = null }, "Email", "blank"),
            (new Member { ClientId = 987654, Email = "ana@example.org" }, "ClientId", "required"),
            (new Member { ClientId = client, Email = "ana@example.org", FirstName = new string('a', 101) }, "FirstName", "too_long"),
            (new Member { ClientId = client, Email = "ana@example.org", LastName = "a\0b" }, "LastName", "invalid"),
            (new Member { ClientId = client, Email = "ana@example.org", LastName = "a\ud800" }, "LastName", "invalid"),
            (new Client { Name = " " }, "Name", "blank"),
            (new Client { Name = "a\0\uffff\ud800" }, "Name", "invalid"),
            (new Client { Name = "A", Slug = "Not a slug" }, "Slug", "invalid"),
            (new Client { Name = "A", Slug = "weekly" }, "Slug", "taken"),
            (new Client { Name = "A", MemberLimit = -1 }, "MemberLimit", "greater_than_or_equal_to"),
            (new SpamTrap { Value = "TRAP@example.org" }, "Value", "taken"),
            (new SpamTrap { Value = "no\0thing" }, "Value", "invalid"),
            (new Exclusivity { ClientId = 987654, Value = "example.org" }, "ClientId", "required"),
            (new AddressRule { Kind = AddressRuleKind.RoleName, Value = "two words" }, "Value", "invalid"),
            (new Suppression { Email = "" }, "Email", "blank"),
        ];

        foreach (var (record, property, code) in cases)
        {
            var error = Assert.Single((await Assert.ThrowsAsync<RecordInvalidException>(() => host.AddAsync(record))).Errors);
            Assert.Equal((property, code), (error.Property, error.Code));
        }
    }

    [Theory, Databases]
    public async Task Validate_member_directly_loads_its_facts_and_saves_nothing(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        var stored = await host.AddAsync(new Member { ClientId = client, Email = "ana@example.org" });
        await using var scope = host.Scope();
        var validator = scope.Get<IRecordValidator>();

        Assert.Equal("taken", (await validator.ValidateAsync(new Member { ClientId = client, Email = "ANA@example.org" }))[0].Code);
        Assert.Empty(await validator.ValidateAsync(stored));
        Assert.False(scope.Db.ChangeTracker.HasChanges());
    }
}
