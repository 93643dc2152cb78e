using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class RailsToolkitTests
{
    private static readonly Dictionary<string, object?> Three = new() { ["count"] = 3 };

    [Fact]
    public void Validates_severalProperties_givesEachTheChainAndItsOptions()
    {
        var person = new Samples.Person { Name = "", Email = "long", CardNumber = null };

        var errors = Rules.Check(person, rules =>
        {
            rules.Validates(p => p.Name, p => p.Email, p => p.CardNumber).Presence().WithCode("missing").Length(maximum: 3);
            rules.Validates<object>(p => p.Age, p => p.Tags).Presence();
            rules.Remove("CardNumber.presence");
        });

        Assert.Equal("Name:missing Email:too_long Age:blank Tags:blank", errors.Codes());
    }

    [Fact]
    public void Clear_inASubclass_dropsOnlyWhatCameBefore()
    {
        var tester = new RuleTester(new Samples.PersonRules(), Rules.For<Samples.Guest>(rules =>
        {
            rules.Clear();
            rules.Validates(guest => guest.Age).Presence();
        }));

        Assert.Equal("Age:blank", tester.Validate(new Samples.Guest { Name = "" }).Codes());
        Assert.Equal("Name:blank", tester.Validate(new Samples.Person { Name = "" }).Codes());
    }

    [Fact]
    public void FullMessageAndGenerateMessage_wordWithoutAdding()
    {
        var errors = NoErrors();

        Assert.Equal("Card number is %{odd}", errors.FullMessage("CardNumber", "is %{odd}"));
        Assert.Equal("Too late", errors.FullMessage(null, "Too late"));
        Assert.Equal("is invalid", errors.GenerateMessage("Name"));
        Assert.Equal("is too long (maximum is 3 characters)", errors.GenerateMessage("Name", "too_long", Three));
        Assert.Empty(errors);
    }

    [Fact]
    public void Slice_keepsTheNamedProperties_andReturnsTheRest()
    {
        var errors = NoErrors();
        foreach (var property in new[] { "Name", "Age", null, "Email" }) errors.Add(property, "blank");

        Assert.Equal("Age:blank :blank", errors.Slice("Name", "Email").Codes());
        Assert.Equal("Name:blank Email:blank", errors.Codes());
    }

    [Fact]
    public void AddStrict_throws_andAddsNothing()
    {
        var errors = NoErrors();

        Assert.Equal("Name can't be blank", Assert.Throws<StrictValidationException>(() => errors.AddStrict("Name", "blank")).Message);
        Assert.Throws<FormatException>(() => errors.AddStrict("Name", "blank", exception: error => new FormatException(error.Code)));
        Assert.Empty(errors);
    }

    [Fact]
    public void Added_givenAMessage_matchesItsWholeText()
    {
        var errors = NoErrors();
        errors.Add("Name", "too_long", values: Three);

        Assert.True(errors.Added("Name", "is too long (maximum is 3 characters)"));
        Assert.False(errors.Added("Name", "is too long"));
        Assert.False(errors.Added("Email", "is too long (maximum is 3 characters)"));
    }

    [Theory, Databases(false), Databases(true)]
    public async Task AfterFindAndAfterInitialize_runForEachRecordRead_andChangeNothing(Provider provider, bool pooled)
    {
        var seen = new List<string>();
        await using var shop = await Shop.OpenAsync(
            provider,
            engine => engine.AfterInitialize<Order>(order => seen.Add($"made {order.Total}")).AfterFind<Order>(order => order.Total += 7),
            pooled);
        await shop.SaveAsync("a");
        shop.Db.ChangeTracker.Clear();

        await shop.Db.Set<Order>().AsNoTracking().ToListAsync();
        await shop.Db.Set<Order>().ToListAsync();
        await shop.Db.Set<Order>().ToListAsync();

        Assert.Equal(["made 7", "made 7"], seen);
        Assert.False(shop.Db.ChangeTracker.HasChanges());
    }

    [Fact]
    public async Task AfterInitialize_runsForAMemberThatTheEngineMakes()
    {
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine
            .AfterInitialize<Member>(member => member.ImportId ??= 7).AfterFind<Member>(member => member.ImportId ??= 8));

        await host.Administrator.PostAsync($"clients/{await host.AddClientAsync()}/members", new { email = "ana@example.org" });

        Assert.Equal(7, Assert.Single(await host.AllAsync<Member>()).ImportId);
    }

    [Theory]
    [InlineData("a", "before in work out after", null)]
    [InlineData("halt before", "before", "halted")]
    [InlineData("halt around", "before in", "halted")]
    public async Task OwnEvent_runsItsCallbacksInOrder_untilOneHalts(string code, string steps, string? refusal)
    {
        var seen = new List<string>();
        await using var shop = await Shop.WithCallbacksAsync(Provider.Sqlite, callbacks => callbacks
            .After("ship", _ => seen.Add("after"))
            .Before("ship", _ => seen.Add("before"))
            .Before("ship", when: change => change.Record.Code == "halt before", change => change.Halt("Not yet"))
            .Before("cancel", _ => seen.Add("another event"))
            .Around("ship", async (_, work) =>
            {
                seen.Add("in");
                await work();
                seen.Add("out");
            })
            .Around("ship", when: change => change.Record.Code == "halt around", (_, _) => Task.CompletedTask));

        var errors = await shop.Get<IRecordEvents>().RunAsync(await shop.SaveAsync(code), "ship", () => Task.Run(() => seen.Add("work")));

        Assert.Equal(steps, string.Join(' ', seen));
        Assert.Equal(refusal, errors?[0].Code);
    }

    private static ValidationErrors NoErrors() => Rules.Check(new Samples.Person(), _ => { });
}
