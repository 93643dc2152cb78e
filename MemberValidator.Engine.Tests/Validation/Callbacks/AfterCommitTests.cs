using System.Transactions;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class AfterCommitTests
{
    private readonly List<string> _log = [];

    [Theory]
    [Databases("commit", true), Databases("commit", false), Databases("rollback", true), Databases("rollback", false)]
    [Databases("dispose", true), Databases("dispose", false)]
    public async Task AfterCommit_inAHostsTransaction_waitsForItsEnd(Provider provider, string end, bool sync)
    {
        await using var shop = await OpenAsync(provider);
        await shop.Db.Database.OpenConnectionAsync();
        var transaction = await shop.Db.Database.BeginTransactionAsync();
        await shop.SaveAsync("a");
        Assert.Empty(_log);

        (Action End, Func<Task> EndAsync) way = end switch
        {
            "commit" => (transaction.Commit, () => transaction.CommitAsync()),
            "rollback" => (transaction.Rollback, () => transaction.RollbackAsync()),
            _ => (transaction.Dispose, () => transaction.DisposeAsync().AsTask()),
        };
        if (sync) way.End();
        else await way.EndAsync();

        var outcome = end == "commit" ? "+a" : "-a";
        Assert.Equal([outcome], _log);
        await transaction.DisposeAsync();
        shop.Db.ChangeTracker.Clear();
        await using var next = await shop.Db.Database.BeginTransactionAsync();
        await shop.SaveAsync("b");
        await next.CommitAsync();
        Assert.Equal([outcome, "+b"], _log);
    }

    [Theory, Databases]
    public async Task AfterCommit_rollbackToAnOuterSavepoint_skipsAllThatItUndid(Provider provider)
    {
        await using var shop = await OpenAsync(provider);
        await using var transaction = await shop.Db.Database.BeginTransactionAsync();
        foreach (var code in new[] { "a", "b", "c" })
        {
            await transaction.CreateSavepointAsync(code);
            await shop.SaveAsync(code);
        }

        await transaction.RollbackToSavepointAsync("b");
        shop.Db.ChangeTracker.Clear();
        await shop.SaveAsync("d");
        transaction.RollbackToSavepoint("b");
        shop.Db.ChangeTracker.Clear();
        await shop.SaveAsync("e");
        await transaction.CommitAsync();

        Assert.Equal(["-b", "-c", "-d", "+a", "+e"], _log);
        Assert.Equal("a e", await shop.StoredAsync());
    }

    [Theory, Databases]
    public async Task AfterCommit_recordSavedTwiceInATransaction_runsOnceWithTheNetChange(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on.After(Lifecycle.Commit, change =>
        {
            var code = change.Changes.Single(one => one.Property == "Code");
            _log.Add($"{change.Kind} {code.OldValue}>{code.NewValue} {change.Changed("Total")}");
        }));
        var stored = await shop.SaveAsync("a");
        await using var transaction = await shop.Db.Database.BeginTransactionAsync();
        (stored.Code, stored.Total) = ("b", 1);
        var added = await shop.SaveAsync("x");
        (stored.Code, stored.Total, added.Code) = ("c", 0, "y");
        await shop.Db.SaveChangesAsync();
        await transaction.CommitAsync();

        Assert.Equal(["Create >y True", "Update a>c False"], _log.Skip(1).Order());
    }

    [Theory, NeedsPostgreSql, InlineData(true, "+a"), InlineData(false, "-a")]
    public async Task AfterCommit_transactionScopeThatOutlivesTheContext_stillRuns(bool completes, string outcome)
    {
        await using var shop = await OpenAsync(Provider.PostgreSql);
        using (var ambient = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await using (var scope = shop.App.CreateAsyncScope())
                await scope.ServiceProvider.GetRequiredService<ShopDb>().Add(new Order { Code = "a" }).Context.SaveChangesAsync();
            Assert.Empty(_log);
            if (completes) ambient.Complete();
        }

        Assert.Equal([outcome], _log);
    }

    [Theory, NeedsPostgreSql, InlineData(true, "+a", "a"), InlineData(false, "-a", "")]
    public async Task SaveChanges_syncInAScopeBoundToItsThread_staysInsideIt(bool completes, string outcome, string stored)
    {
        await using var shop = await Shop.WithCallbacksAsync(
            Provider.PostgreSql, on => LogOutcomes(on.Before(Lifecycle.Save, async _ => await Task.Delay(1))));
        using (var ambient = new TransactionScope())
        {
            shop.Db.Add(new Order { Code = "a" }).Context.SaveChanges();
            Assert.Empty(_log);
            if (completes) ambient.Complete();
        }

        Assert.Equal([outcome], _log);
        Assert.Equal(stored, await shop.StoredAsync());
    }

    [Theory, Databases(true), Databases(false)]
    public async Task AfterRollback_scopeEndsWithItsTransactionOpen_runs(Provider provider, bool pooled)
    {
        await using var shop = await OpenAsync(provider, pooled);
        await using (var scope = shop.App.CreateAsyncScope())
        {
            var db = scope.ServiceProvider.GetRequiredService<ShopDb>();
            await db.Database.BeginTransactionAsync();
            await db.Add(new Order { Code = "a" }).Context.SaveChangesAsync();
        }

        Assert.Equal(["-a"], _log);
    }

    [Theory, Databases]
    public async Task AfterCommit_thatThrowsOrSaves_leavesTheCommitAndTheOthersStanding(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .After(Lifecycle.Commit, Task (_) => throw new FormatException())
            .After(Lifecycle.Commit, change =>
            {
                change.Record.Total++;
                return change.Database.SaveChangesAsync();
            }));
        await using var transaction = await shop.Db.Database.BeginTransactionAsync();
        await shop.SaveAsync("a");
        await transaction.CommitAsync();

        Assert.Equal(10, await shop.Db.Set<Order>().Select(order => order.Total).SingleAsync());
    }

    [Theory, Databases]
    public async Task OneOff_ofOneRecord_waitsForThatRecordsSaveAndRunsOnce(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, _ => { });
        var order = await shop.SaveAsync("a");
        Watch(shop.Db, order);

        await shop.SaveAsync("other");
        Assert.Empty(_log);
        foreach (var total in new[] { 1, 2 })
        {
            order.Total = total;
            await shop.Db.SaveChangesAsync();
        }

        Assert.Equal(["+a"], _log);
    }

    [Theory, Databases(true, "+a"), Databases(false, "-a")]
    public async Task OneOff_addedAfterTheWrite_joinsTheOpenTransaction(Provider provider, bool commits, string outcome)
    {
        await using var shop = await Shop.OpenAsync(provider, _ => { });
        await using var transaction = await shop.Db.Database.BeginTransactionAsync();
        Watch(shop.Db, await shop.SaveAsync("a"));

        await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());

        Assert.Equal([outcome], _log);
    }

    [Theory, Databases(Lifecycle.Validation), Databases(Lifecycle.Create)]
    public async Task OneOff_addedByACallback_runsForThatSave(Provider provider, Lifecycle step)
    {
        await using var shop = await Shop.WithCallbacksAsync(
            provider, on => on.After(step, change => Watch(change.Database, change.Record)));

        await shop.SaveAsync("a");

        Assert.Equal(["+a"], _log);
    }

    [Theory, Databases]
    public async Task OneOff_ofACertifiedMember_runs(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var member = new Member { ClientId = await host.AddClientAsync(), Email = "ana@example.org" };
        await using var scope = host.Scope();
        scope.Db.AfterCommit(member, () => _log.Add($"{member.Id > 0}"));

        await scope.Get<MemberValidator.Members.ICertifier>().CertifyAsync(member);

        Assert.Equal(["True"], _log);
    }

    private void Watch(DbContext db, Order order)
    {
        db.AfterCommit(order, () => _log.Add($"+{order.Code}"));
        db.AfterRollback(order, () => _log.Add($"-{order.Code}"));
    }

    private Task<Shop> OpenAsync(Provider provider, bool pooled = false) => Shop.WithCallbacksAsync(provider, LogOutcomes, pooled);

    private void LogOutcomes(CallbackBook<Order> on) => on
        .After(Lifecycle.Commit, change => _log.Add($"+{change.Record.Code}"))
        .After(Lifecycle.Rollback, change => _log.Add($"-{change.Record.Code}"));
}
