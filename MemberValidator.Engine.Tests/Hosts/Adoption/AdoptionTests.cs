using MemberValidator.Engine.Tests.Members;
using MyApp;
using OldMember = MyApp.Member;

namespace MemberValidator.Engine.Tests.Hosts.Adoption;

public class AdoptionTests
{
    private static readonly string[] OldEmails =
    [
        "Ana.Ruiz@Example.ORG", "info@example.org", "no address", " bo@Bücher.example ", "cy@example.org", "CY@example.org",
        "x@mailinator.com",
    ];

    [Theory, Databases]
    public async Task An_old_app_with_its_own_classes_and_names_can_use_the_whole_engine(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await StartAsync(database);

        await host.TourAsync();
    }

    [Theory, Databases]
    public async Task SaveChanges_of_old_rows_that_fail_the_rules_works_while_the_email_is_unchanged(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await StartAsync(database, OldEmails);

        var detached = await host.WithDbAsync(async db =>
        {
            var members = await db.Set<OldMember>().ToListAsync();
            members.ForEach(member => member.Plan = "gold");
            await db.SaveChangesAsync();
            return members;
        });
        detached.ForEach(member => member.FirstName = "Kim");
        await host.WithDbAsync(db =>
        {
            db.UpdateRange(detached);
            return db.SaveChangesAsync();
        });

        Assert.Equal(OldEmails.Select(email => (email, "gold", "Kim")), (await AllAsync(host))
            .Select(each => (each.Email, each.Plan, each.FirstName)));
        Assert.Equal("role", await host.WithDbAsync(async db =>
        {
            (await db.Set<OldMember>().SingleAsync(member => member.Email == "info@example.org")).Email = "sales@example.org";
            return await db.CodeOfRefusalAsync();
        }));
    }

    [Theory, Databases]
    public async Task NormaliseStoredEmails_makes_old_addresses_count_as_taken_and_loses_no_row(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await StartAsync(database, OldEmails);
        var before = await AllAsync(host);

        var result = await host.WithDbAsync(db => db.NormaliseStoredEmailsAsync());

        var after = await AllAsync(host);
        Assert.All(after, member => Assert.Equal(MemberStatus.Active, member.Status));
        Assert.Equal(2, result.Changed);
        Assert.Equal([before[5].Id], result.Repeats);
        Assert.Equal([before[2].Id], result.Malformed);
        Assert.Equal(
            ["ana.ruiz@example.org", .. OldEmails[1..3], "bo@xn--bcher-kva.example", .. OldEmails[4..]], after.Select(each => each.Email));
        Assert.Equal(before.Select(each => each.UpdatedAt), after.Select(each => each.UpdatedAt));
        foreach (var email in new[] { "ana.ruiz@example.org", "BO@bücher.example", "Cy@example.org" })
        {
            Assert.Equal(
                "email: taken", (await host.Administrator.PostAsync($"clients/{after[0].ClientId}/members", new { email })).Outcome);
        }

        Assert.Equal(0, (await host.WithDbAsync(db => db.NormaliseStoredEmailsAsync())).Changed);
    }

    [Fact]
    public async Task NormaliseStoredEmails_reaches_past_its_first_page()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await StartAsync(
            database, [.. Enumerable.Range(1, 1001).Select(n => n < 1000 ? $"p{n}@x.org" : $"P{n}@x.org")]);

        Assert.Equal(2, (await host.WithDbAsync(db => db.NormaliseStoredEmailsAsync())).Changed);
    }

    [Fact]
    public async Task AddMemberValidator_pairs_the_old_apps_navigations_with_ClientId_whatever_their_names()
    {
        await using var db = new OldDb(new DbContextOptionsBuilder<OldDb>().UseSqlite().Options);

        var key = Assert.Single(db.Model.FindEntityType(typeof(OldMember)).GetForeignKeys());

        Assert.Equal(
            ("ClientId", "Publisher", "Readers"), (key.Properties[0].Name, key.DependentToPrincipal?.Name, key.PrincipalToDependent?.Name));
    }

    private static Task<List<OldMember>> AllAsync(OwnHost host) =>
        host.WithDbAsync(db => db.Set<OldMember>().OrderBy(each => each.Id).ToListAsync());

    private static async Task<OwnHost> StartAsync(TestDatabase database, params string[] emails)
    {
        await OldSchema.CreateAndMigrateAsync(database, emails);
        return await OwnHost.StartAsync(services => services.AddDbContext<OldDb>(options => database.Use(options)), createsTables: false);
    }
}
