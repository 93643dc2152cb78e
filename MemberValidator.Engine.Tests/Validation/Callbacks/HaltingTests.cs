using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class HaltingTests
{
    private readonly List<string> _log = [];

    [Theory]
    [Databases(Lifecycle.Validation, false), Databases(Lifecycle.Save, false), Databases(Lifecycle.Create, false)]
    [Databases(Lifecycle.Validation, true), Databases(Lifecycle.Save, true), Databases(Lifecycle.Create, true)]
    public async Task Halt_atAnyStep_savesNothingAndLeavesTheSaveToTryAgain(Provider provider, Lifecycle step, bool after)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on =>
        {
            foreach (var callback in new Action<RecordChange<Order>>[] { change => change.Halt("No"), _ => _log.Add("later") })
                _ = after ? on.After(step, IsBad, callback) : on.Before(step, IsBad, callback);
        });
        var bad = new Order { Code = "bad", Lines = { new() } };
        shop.Db.AddRange(new Order { Code = "a" }, bad);

        var error = Assert.Single(await shop.Db.TrySaveChangesAsync());

        Assert.Equal((bad, "halted", "No"), (error.Record, error.Code, error.FullMessage));
        Assert.Empty(_log);
        Assert.Empty(await shop.StoredAsync());
        Assert.Equal(0, bad.Id);
        bad.Code = "b";
        Assert.Equal(3, await shop.Db.SaveChangesAsync());
        Assert.Equal(bad.Id, await shop.Db.Set<Line>().Select(line => line.Order.Id).SingleAsync());
    }

    [Theory, Databases]
    public async Task Around_thatNeverWrites_haltsAndTheOuterOneDoesNotGoOn(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .Around(Lifecycle.Create, async (_, write) =>
            {
                await write();
                _log.Add("written");
            })
            .Around(Lifecycle.Create, (_, _) => Task.CompletedTask));

        Assert.Equal(":halted", (await Assert.ThrowsAsync<RecordInvalidException>(() => shop.SaveAsync("a"))).Errors.Codes());
        Assert.Empty(_log);
    }

    [Theory, Databases(Lifecycle.Update), Databases(Lifecycle.Delete)]
    public async Task Throw_afterTheWrite_undoesItAndKeepsTheChangePending(Provider provider, Lifecycle step)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .After(step, _ => _log.Count == 0, Task (_) => throw new FormatException())
            .After(Lifecycle.Rollback, change => _log.Add($"{change.Kind}")));
        var order = await shop.SaveAsync("a");
        if (step == Lifecycle.Update) order.Code = "b";
        else shop.Db.Remove(order);

        await Assert.ThrowsAsync<FormatException>(() => shop.Db.SaveChangesAsync());

        Assert.Equal([$"{step}"], _log);
        Assert.Equal("a", await shop.StoredAsync());
        await shop.Db.SaveChangesAsync();
        Assert.Equal(step == Lifecycle.Update ? "b" : "", await shop.StoredAsync());
    }

    [Theory, Databases]
    public async Task Halt_afterTheWriteInAHostsTransaction_undoesOnlyThatSave(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, HaltBadAfterSaving);
        await using var transaction = await shop.Db.Database.BeginTransactionAsync();

        await SaveGoodThenBadAsync(shop);
        await transaction.CommitAsync();

        Assert.Equal("a", await shop.StoredAsync());
        Assert.Equal(["rollback bad", "commit a"], _log);
    }

    [Fact, NeedsPostgreSql]
    public async Task Halt_afterTheWriteInATransactionScope_undoesOnlyThatSave()
    {
        await using var shop = await Shop.WithCallbacksAsync(Provider.PostgreSql, HaltBadAfterSaving);
        using (var scope = new System.Transactions.TransactionScope(System.Transactions.TransactionScopeAsyncFlowOption.Enabled))
        {
            await SaveGoodThenBadAsync(shop);
            scope.Complete();
        }

        Assert.Equal("a", await shop.StoredAsync());
        Assert.Equal(["rollback bad", "commit a"], _log);
    }

    private static bool IsBad(RecordChange<Order> change) => change.Record.Code == "bad";

    private static async Task SaveGoodThenBadAsync(Shop shop)
    {
        await shop.SaveAsync("a");
        await Assert.ThrowsAsync<RecordInvalidException>(() => shop.SaveAsync("bad"));
    }

    private void HaltBadAfterSaving(CallbackBook<Order> on) => on
        .After(Lifecycle.Save, IsBad, change => change.Halt())
        .After(Lifecycle.Commit, change => _log.Add($"commit {change.Record.Code}"))
        .After(Lifecycle.Rollback, change => _log.Add($"rollback {change.Record.Code}"));
}
