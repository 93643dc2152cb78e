using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class UniquenessTests
{
    [Theory, Databases]
    public async Task Uniqueness_storedRows_countButNotTheRecordsOwn(Provider provider)
    {
        await using var shop = await OpenAsync(provider, code => code.Uniqueness().AllowNull());
        var stored = await shop.SaveAsync("a'1");
        await shop.SaveAsync(null);

        Assert.Equal("Code has already been taken", (await CheckAsync(shop, new RushOrder { Code = "a'1" })).ToString());
        Assert.Empty(await CheckAsync(shop, new Order { Code = "A'1" }));
        Assert.Empty(await CheckAsync(shop, new Order { Code = null }));
        Assert.Empty(await CheckAsync(shop, stored));
        shop.Db.ChangeTracker.Clear();
        Assert.Empty(await CheckAsync(shop, stored));
    }

    [Theory]
    [Databases("École", "éCOLE ", "")]
    [Databases("École", "ÉCOLE", "Code:taken")]
    [Databases("école", "ÉCOLE", "Code:taken")]
    [Databases(null, null, "Code:taken")]
    public async Task Uniqueness_ignoringCase_comparesLowerCase(Provider provider, string stored, string given, string codes)
    {
        await using var shop = await OpenAsync(provider, code => code.Uniqueness(caseSensitive: false));
        await shop.SaveAsync(stored);

        Assert.Equal(codes, (await CheckAsync(shop, new Order { Code = given })).Codes());
    }

    [Theory, Databases]
    public async Task Uniqueness_scopeAndConditions_narrowTheRowsWhileQueryFiltersDoNot(Provider provider)
    {
        await using var shop = await OpenAsync(provider, code => code.Uniqueness(o => new { o.Archived }, conditions: o => o.Total > 0));
        shop.Db.AddRange(
            new Order { Code = "a", Archived = true, Total = 1 }, new Order { Code = "b" }, new Order { Code = "b", Total = 1 });
        await shop.Db.SaveChangesAsync();

        Assert.Single(await CheckAsync(shop, new Order { Code = "a", Archived = true }));
        Assert.Empty(await CheckAsync(shop, new Order { Code = "a" }));
    }

    [Theory, Databases]
    public async Task Uniqueness_scopedByAReference_usesItsKeyEvenWhenItIsNew(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine =>
            engine.AddRules<Line>(rules => rules.Validates(line => line.Name).Uniqueness(scope: line => line.Order)));
        var order = new Order { Lines = { new() { Name = "tea" }, new() { Name = "tea" } } };
        shop.Db.AddRange(order, new Order { Lines = { new() { Name = "tea" } } });

        Assert.Same(order.Lines[1], (await shop.Db.TrySaveChangesAsync()).Record);
        order.Lines[1].Name = "jam";
        await shop.Db.SaveChangesAsync();
        Assert.Single(await CheckAsync(shop, new Line { Name = "jam", Order = order }));
    }

    [Theory, Databases]
    public async Task Uniqueness_valueGivenUpInTheSameSave_isFree(Provider provider)
    {
        await using var shop = await OpenAsync(provider, code => code.Uniqueness());
        var (deleted, renamed, touched) = (await shop.SaveAsync("a"), await shop.SaveAsync("b"), await shop.SaveAsync("c"));
        shop.Db.Remove(deleted);
        (renamed.Code, touched.Total) = ("d", 5);
        var clash = new Order { Code = "c" };
        shop.Db.AddRange(new Order { Code = "a" }, new Order { Code = "b" }, clash);

        Assert.Same(clash, (await shop.Db.TrySaveChangesAsync()).Record);
        shop.Db.Remove(clash);
        await shop.Db.SaveChangesAsync();
        Assert.Equal("a b c d", await shop.StoredAsync());
    }

    [Theory, Databases]
    public async Task Uniqueness_raceLostAtTheIndex_isAnOrdinaryRefusal(Provider provider)
    {
        Func<Task> rival = null;
        await using var shop = await Shop.OpenAsync(provider, engine => engine.AddRules<Order>(rules =>
        {
            rules.Validates(order => order.Code).Uniqueness();
            rules.Validate("race", (_, _) => Interlocked.Exchange(ref rival, null)?.Invoke() ?? Task.CompletedTask);
        }));
        await using var other = shop.App.CreateAsyncScope();
        rival = () => other.ServiceProvider.GetRequiredService<ShopDb>().Add(new Order { Code = "a" }).Context.SaveChangesAsync();

        Assert.Equal("Code:taken", (await Assert.ThrowsAsync<RecordInvalidException>(() => shop.SaveAsync("a"))).Errors.Codes());
    }

    [Theory, Databases]
    public async Task Uniqueness_onAnInterfaceOrAConvertedStruct_isTranslated(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine => engine
            .AddRules<INamed>(rules => rules.Validates(named => named.Name).Uniqueness(conditions: named => named.Name != "free"))
            .AddRules<Line>(rules => rules.Validates(line => line.Sku).Uniqueness()));
        await shop.Db.Add(new Order { Lines = { new() { Name = "tea", Sku = new("t") } } }).Context.SaveChangesAsync();

        Assert.Equal("Name:taken Sku:taken", (await CheckAsync(shop, new Line { Name = "tea", Sku = new("t") })).Codes());
        Assert.Empty(await CheckAsync(shop, new Line { Name = "jam", Sku = new("j") }));
    }

    [Fact]
    public async Task Uniqueness_inALargeSave_refusesOnlyTheLaterOfAPair()
    {
        await using var shop = await OpenAsync(Provider.Sqlite, code => code.Uniqueness(caseSensitive: false));
        var orders = Enumerable.Range(0, 300).Select(number => new Order { Code = $"c{number}" }).Append(new() { Code = "C7" }).ToList();
        shop.Db.AddRange(orders);

        Assert.Same(orders[^1], (await shop.Db.TrySaveChangesAsync()).Record);
    }

    [Fact]
    public void Uniqueness_withNoDatabase_namesTheCure() => Assert.Contains(
        "ValidationRequest.Database", Assert.Throws<InvalidOperationException>(
        () => Rules.Check(new Writer(), rules => rules.Validates(writer => writer.Name).Uniqueness())).Message);

    private static Task<Shop> OpenAsync(Provider provider, Action<PropertyRules<Order, string>> define) =>
        Shop.OpenAsync(provider, engine => engine.AddRules<Order>(rules => define(rules.Validates(order => order.Code))));

    private static ValueTask<ValidationErrors> CheckAsync(Shop shop, object record) => shop.Get<IRecordValidator>().ValidateAsync(record);
}
