using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class CallbackTests
{
    private readonly List<string> _log = [];

    [Theory, Databases(true), Databases(false)]
    public async Task Save_createUpdateAndDelete_runInRailsOrder(Provider provider, bool sync)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, LogEveryStep);
        var order = shop.Db.Add(new RushOrder { Code = "a" }).Entity;

        Assert.Equal("Validation< Validation> Save< Save( Create< Create( ) Create> ) Save> Commit>", await SaveAsync());
        order.Total = 1;
        Assert.Equal("Validation< Validation> Save< Save( Update< Update( ) Update> ) Save> Commit>", await SaveAsync());
        Assert.Empty(await SaveAsync());
        shop.Db.Remove(order);
        Assert.Equal("Delete< Delete( ) Delete> Commit>", await SaveAsync());

        async Task<string> SaveAsync()
        {
            _log.Clear();
            _ = sync ? shop.Db.SaveChanges() : await shop.Db.SaveChangesAsync();
            return string.Join(' ', _log);
        }
    }

    [Theory, Databases]
    public async Task Save_invalidOrUnvalidated_runsOnlyThatPart(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, LogEveryStep);

        await Assert.ThrowsAsync<RecordInvalidException>(() => shop.SaveAsync(""));
        Assert.Equal(["Validation<", "Validation>"], _log);
        await shop.Db.SaveChangesWithoutValidationAsync();
        Assert.Equal("Save<", _log[2]);
    }

    [Fact]
    public async Task ValidateAsync_plainObject_runsItsValidationCallbacks()
    {
        await using var shop = await Shop.OpenAsync(Provider.Sqlite, engine => engine
            .AddRules<Writer>(rules => rules.Validates(writer => writer.Name).Length(maximum: 1))
            .AddCallbacks<Writer>(on => on
                .Before(Lifecycle.Validation, change => change.Record.Name = change.Record.Name.Trim())
                .Before(Lifecycle.Validation, change => change.Record.Age < 0, change => change.Halt())
                .After(Lifecycle.Validation, change => _log.Add($"{change.Errors.Count} {change.Changes.Count}"))));
        var validator = shop.Get<IRecordValidator>();

        Assert.Empty(await validator.ValidateAsync(new Writer { Name = " a " }));
        Assert.Equal("Name:too_long", (await validator.ValidateAsync(new Writer { Name = "ab" })).Codes());
        Assert.Equal(":halted", (await validator.ValidateAsync(new Writer { Name = "ab", Age = -1 })).Codes());
        Assert.Equal(["0 0", "1 0"], _log);
    }

    [Theory, Databases(true), Databases(false)]
    public async Task Callbacks_thatChangeTheRecord_areSaved(Provider provider, bool autoDetect)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .Before(Lifecycle.Validation, change => change.Record.Code ??= "a")
            .Before(Lifecycle.Update, change => change.Record.Total = 7)
            .After(Lifecycle.Create, change => change.Record.Code += change.Record.Id));
        shop.Db.ChangeTracker.AutoDetectChangesEnabled = autoDetect;

        await shop.SaveAsync(null);

        Assert.Equal("a1 7", await shop.Db.Set<Order>().Select(order => order.Code + " " + order.Total).SingleAsync());
        Assert.Equal(autoDetect, shop.Db.ChangeTracker.AutoDetectChangesEnabled);
    }

    [Theory, Databases("before"), Databases("around"), Databases("after")]
    public async Task Callbacks_thatAddARecord_haveItValidatedInTheSameTransaction(Provider provider, string timing)
    {
        static bool IsParent(RecordChange<Order> change) => change.Record.Total == 0;
        static DbContext AddChild(RecordChange<Order> change) =>
            change.Database.Add(new Order { Code = change.Record.Code[1..], Total = 1 }).Context;
        await using var shop = await Shop.WithCallbacksAsync(provider, on => _ = timing switch
        {
            "before" => on.Before(Lifecycle.Create, IsParent, change => AddChild(change)),
            "around" => on.Around(Lifecycle.Create, IsParent, (change, write) => AddChild(change) is null ? null : write()),
            _ => on.After(Lifecycle.Create, IsParent, change => AddChild(change)),
        });

        await shop.SaveAsync("ab");
        await Assert.ThrowsAsync<RecordInvalidException>(() => shop.SaveAsync("c"));

        Assert.Equal("ab b", await shop.StoredAsync());
        Assert.Single(shop.Db.ChangeTracker.Entries<Order>(), entry => entry.State == EntityState.Added);
    }

    [Theory, Databases]
    public async Task Changes_eachKindOfSave_holdOldAndNewValuesAndTheActor(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on.After(Lifecycle.Commit, change => _log.Add(
            $"{change.Actor.Name} {change.Kind} " + string.Join(' ', change.Changes
                .Where(one => one.Property is "Id" or "Code" or "Delivery.City" or "Discount.Percent")
                .Select(one => $"{one.Property}:{one.OldValue}>{one.NewValue}").Order()))));
        var order = shop.Db.Add(new Order { Code = "a", Delivery = new() { City = "Lugo" } }).Entity;
        await shop.Db.SaveChangesAsync();
        shop.Get<ICurrentActor>().ActAs(new Actor("ana"));
        Action[] edits =
        [
            () => (order.Code, order.Discount.Percent) = ("b", 5), () => order.Delivery.City = "Vigo",
            () => order.Delivery = new() { City = "Tui" }, () => shop.Db.Remove(order),
        ];
        foreach (var edit in edits)
        {
            edit();
            await shop.Db.SaveChangesAsync();
        }

        Assert.Equal(
            [
                "system Create Code:>a Delivery.City:>Lugo Discount.Percent:>0 Id:>1", "ana Update Code:a>b Discount.Percent:0>5",
                "ana Update Delivery.City:Lugo>Vigo", "ana Update Delivery.City:Vigo>Tui",
                "ana Delete Code:b> Delivery.City:Tui> Discount.Percent:5> Id:1>",
            ],
            _log);
    }

    [Theory, Databases]
    public async Task Delete_loadedChildren_getTheirOwnCallbacks(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine =>
            engine.AddCallbacks<Line>(on => on.After(Lifecycle.Delete, change => _log.Add(change.Record.Name))));
        var order = shop.Db.Add(new Order { Lines = { new() { Name = "tea" } } }).Entity;
        await shop.Db.SaveChangesAsync();

        await shop.Db.Remove(order).Context.SaveChangesAsync();

        Assert.Equal(["tea"], _log);
    }

    [Fact]
    public async Task Around_thousandsOfRecords_doesNotOverflowTheStack()
    {
        await using var shop = await Shop.WithCallbacksAsync(Provider.Sqlite, on => on
            .Around(Lifecycle.Save, async (_, write) => await write())
            .Before(Lifecycle.Create, change => change.Record.Total < 0, change => change.Halt()));
        var bad = shop.Db.Add(new Order { Code = "bad", Total = -1 });
        shop.Db.AddRange(Enumerable.Range(0, 5000).Select(index => new Order { Code = $"{index}" }));

        Assert.Equal(":halted", shop.Db.TrySaveChanges().Codes());
        bad.State = EntityState.Detached;
        Assert.Equal(5000, shop.Db.SaveChanges());
    }

    [Theory, Databases]
    public async Task Callbacks_thatNeverStopOrSaveTooEarly_throwAndNameTheCure(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .After(Lifecycle.Save, change => change.Record.Code == "endless", change => change.Record.Total++)
            .Before(Lifecycle.Save, change => change.Record.Code == "early", change => change.Database.SaveChangesAsync()));

        Assert.Contains("a condition", (await Assert.ThrowsAsync<InvalidOperationException>(() => shop.SaveAsync("endless"))).Message);
        shop.Db.ChangeTracker.Clear();
        Assert.Contains("before the write", (await Assert.ThrowsAsync<InvalidOperationException>(() => shop.SaveAsync("early"))).Message);
        Assert.Empty(await shop.StoredAsync());
    }

    private void LogEveryStep(CallbackBook<Order> on)
    {
        foreach (var step in Enum.GetValues<Lifecycle>())
        {
            on.After(step, _ => _log.Add($"{step}>"));
            if (step < Lifecycle.Commit) on.Before(step, _ => _log.Add($"{step}<"));
            if (step is Lifecycle.Validation or >= Lifecycle.Commit) continue;
            on.Around(step, async (_, write) =>
            {
                _log.Add($"{step}(");
                await Task.Yield();
                await write();
                _log.Add(")");
            });
        }
    }
}
