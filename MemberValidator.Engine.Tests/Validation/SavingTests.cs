using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class SavingTests
{
    [Theory, Databases(true), Databases(false)]
    public async Task Save_invalidRecord_throwsOrReturnsErrorsUnlessToldNotToValidate(Provider provider, bool sync)
    {
        await using var shop = await OpenAsync(provider);
        var (db, bad) = (shop.Db, new Order { Code = " " });
        db.AddRange(new Order { Code = "a" }, bad);

        var thrown = await Assert.ThrowsAsync<RecordInvalidException>(async () =>
            _ = sync ? db.SaveChanges() : await db.SaveChangesAsync());
        Assert.Same(bad, thrown.Record);
        Assert.Equal("Code:blank", (sync ? db.TrySaveChanges() : await db.TrySaveChangesAsync()).Codes());
        Assert.Empty(await shop.StoredAsync());

        Assert.Equal(2, sync ? db.SaveChangesWithoutValidation() : await db.SaveChangesWithoutValidationAsync());
        bad.Total = 1;
        Assert.NotNull(await db.TrySaveChangesAsync());
        db.Remove(bad);
        Assert.Null(await db.TrySaveChangesAsync());
    }

    [Theory, Databases]
    public async Task Save_contexts_areCreateOrUpdatePlusThoseAskedFor(Provider provider)
    {
        await using var shop = await OpenAsync(provider);
        var order = await shop.SaveAsync("abc");

        order.Total = -1;
        Assert.Equal("Total:greater_than", (await shop.Db.TrySaveChangesAsync()).Codes());
        Assert.Equal(
            "Total:greater_than Code:too_long", (await shop.Db.TrySaveChangesAsync(new ValidationRequest { Contexts = ["ship"] })).Codes());
        Assert.Equal(1, await shop.Db.SaveChangesAsync(new ValidationRequest { Skip = new HashSet<string> { "Total" } }));
    }

    [Theory, Databases]
    public async Task Save_onlyAnOwnedPartChanged_validatesItsOwner(Provider provider)
    {
        await using var shop = await OpenAsync(provider);
        var order = shop.Db.Add(new Order { Code = "a", Total = 1, Delivery = new() { City = "Lugo" } }).Entity;
        await shop.Db.SaveChangesAsync();

        order.Delivery.City = "Pontevedra";
        Assert.Equal("Delivery.City:too_long", (await shop.Db.TrySaveChangesAsync()).Codes());
    }

    [Theory, Databases]
    public async Task SaveWithoutValidation_saveInsideACallback_isStillValidated(Provider provider)
    {
        ValidationErrors inner = null;
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on.After(Lifecycle.Commit, async change =>
            inner ??= await change.Database.Add(new Order { Total = 1 }).Context.TrySaveChangesAsync()));
        shop.Db.Add(new Order());

        await shop.Db.SaveChangesWithoutValidationAsync();

        Assert.Equal("Code:blank", inner.Codes());
    }

    [Theory, Databases]
    public async Task Associated_newChildOfAStoredRecord_isValidatedAsNew(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine => engine
            .AddRules<Order>(rules => rules.Validates(order => order.Lines).Associated())
            .AddRules<Line>(rules => rules.Validates(line => line.Name).Presence().On("create")));
        var order = await shop.SaveAsync("a");
        order.Lines.Add(new Line());
        var request = new ValidationRequest { Contexts = ["update"], Database = shop.Db };

        Assert.Equal("Lines:invalid", (await shop.Get<IRecordValidator>().ValidateAsync(order, request)).Codes());
    }

    [Theory, Databases]
    public async Task SaveChanges_syncUnderAContextThatNeverRunsWork_doesNotWaitForIt(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on.Before(Lifecycle.Save, async _ => await Task.Delay(1)));
        shop.Db.Add(new Order { Code = "a" });

        Assert.Equal(1, await Task.Run(() =>
        {
            SynchronizationContext.SetSynchronizationContext(new BusyContext());
            return shop.Db.SaveChanges();
        }).WaitAsync(TimeSpan.FromMinutes(2)));
    }

    private static Task<Shop> OpenAsync(Provider provider) => Shop.OpenAsync(provider, engine => engine.AddRules<Order>(rules =>
    {
        rules.Validates(order => order.Total).GreaterThan(0).On("update").Unless(order => order.Code == " ");
        rules.Validates(order => order.Code).Presence().Length(maximum: 2).On("ship");
        rules.Validates(order => order.Delivery.City).Length(maximum: 5);
    }));

    private sealed class BusyContext : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object state)
        {
        }
    }
}
