using FluentValidation;
using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation.Samples;

/// <summary>Runs what docs/validation.md shows.</summary>
public class ValidationSamples
{
    [Fact]
    public async Task Rules_customAndInherited_run()
    {
        await using var app = Rules.App(engine =>
        {
            engine.Services.AddSingleton<IRuleSet, PersonRules>().AddScoped(_ => new BannedWords { "darn" });
            engine.AddRules<Person>(rules =>
            {
                rules.Validate("few_tags", p => p.Tags, (person, context) =>
                {
                    if (person.Tags.Count > 3) context.Fail("too_many", ("count", 3));
                });
                rules.Fluent("card", p => p.CardNumber, number => number.CreditCard());
            });
            engine.AddRules<INamed>(rules => rules.Validates(named => named.Name).With<Polite>(2).AllowNull());
            engine.AddRules<Guest>(rules =>
            {
                rules.Remove("Name.presence");
                rules.Replace("adult", other => other.Validates(p => p.Age).AllowNull().GreaterThan(12));
            });
            engine.AddMessage("errors.Person.Tags.too_many", "are more than %{count}");
            engine.AddMessage("properties.Person.Tags", "Etiquetas", culture: "es");
        });
        var (validator, person) = (app.Validator(), new Person { Name = "a darn name", Tags = ["a", "b", "c", "d"], CardNumber = "1" });

        var errors = await validator.ValidateAsync(person, new() { Contexts = ["create"] });
        var nameErrors = await validator.ValidateAsync(person, new() { Property = nameof(Person.Name) });

        Assert.Equal("Name:rude Name:too_long Tags:too_many CardNumber:credit_card", errors.Codes());
        Assert.Equal(["are more than 3"], errors["Tags"]);
        Assert.Equal("Name is invalid, Name has over 2 words", nameErrors.ToString());
        Assert.Empty(await validator.ValidateAsync(new Guest { Name = null, Age = 13 }));
    }

    [Theory, Databases]
    public async Task MemberRules_changedByAHost_takeEffect(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, engine =>
        {
            engine.AddRules<Member>(rules =>
            {
                rules.Remove("permitted.role", on: "signup");
                rules.Replace("uniqueness", other => other.Validates(m => m.Email).Uniqueness().IfNoErrorYet());
            });
        });
        await host.AddAsync(new Member { ClientId = await host.AddClientAsync(), Email = "ana@example.org" });
        var member = new Member { ClientId = await host.AddClientAsync() };
        await using var scope = host.Scope();
        var services = scope.Get<IServiceProvider>();

        new RuleTester(services).AssertRefuses(member, m => m.Email, "ana@example.org", "taken");
        new RuleTester(services).AssertRefuses(member, m => m.Email, "info@example.org", "role");
        new RuleTester(services) { Request = new() { Contexts = ["signup"] } }.AssertAllows(member, m => m.Email, "info@example.org");
    }

    [Theory, Databases]
    public async Task MemberUniqueness_acrossAllClients_letsAClientsOwnPendingMemberIn(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, engine => engine.AddRules<Member>(rules =>
            rules.Replace("uniqueness", other => other.Validates(m => m.Email).Uniqueness().IfNoErrorYet())));
        var (own, rival) = (await host.AddClientAsync(), await host.AddClientAsync());
        foreach (var email in new[] { "ana@example.org", "ben@example.org" })
            await host.Anonymous.PostAsync($"clients/{own}/signups", new { email });

        Assert.Equal("email: taken", await AddAsync(rival, "ana@example.org"));
        Assert.Equal("201", await AddAsync(own, "ana@example.org"));
        Assert.Equal("email: taken", await AddAsync(own, "ana@example.org"));
        Assert.Equal(200, (await host.Anonymous.ConfirmAsync(await PickupFolder.MailAsync(host.MailFolder, "ben@example.org"))).Status);
        Assert.Equal([MemberStatus.Active, MemberStatus.Active], (await host.AllAsync<Member>()).Select(member => member.Status));

        async Task<string> AddAsync(long clientId, string email) =>
            (await host.Administrator.PostAsync($"clients/{clientId}/members", new { email })).Outcome;
    }

    [Theory, Databases]
    public async Task MemberUniqueness_narrowedWithItsIndex_letsAnAddressBeShared(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine => engine.AddRules<Member>(rules =>
            rules.Replace("uniqueness", other => other.Validates(m => m.Email).Uniqueness(scope: m => new { m.ClientId, m.LastName }))));
        var client = shop.Db.Add(new Client { Name = "Weekly" }).Entity;
        await shop.Db.SaveChangesAsync();
        var codes = new List<string>();
        foreach (var name in new[] { "Ruiz", "Vega", "Sol", "Ruiz" })
        {
            var member = new Member { ClientId = client.Id, Email = "home@example.org", LastName = name };
            codes.Add((await shop.Get<MemberValidator.Members.ICertifier>().CertifyAsync(member)).Errors.Codes());
        }

        Assert.Equal(["", "", "", "Email:taken"], codes);
    }

    [Fact]
    public void RuleTester_sample_holds()
    {
        var tester = new RuleTester(new PersonRules());
        tester.AssertRefuses(new Person(), p => p.Age, 17, "greater_than_or_equal_to");
        tester.AssertAllows(new Person(), p => p.Age, null);
        var errors = tester.Run("abc", value => value.Length(maximum: 2));

        Assert.Equal("Value:too_long", errors.Codes());
    }

    internal static void NarrowTheIndex(ModelBuilder modelBuilder)
    {
        var member = modelBuilder.Entity<Member>();
        member.HasIndex(m => new { m.Email, m.ClientId }).IsUnique(false);
        member.HasIndex(m => new { m.Email, m.ClientId, m.LastName }).IsUnique();
    }
}
