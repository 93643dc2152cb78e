using System.Data.Common;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Engine.Tests.Validation;

public class HostingTests
{
    private readonly List<string> _log = [];

    [Theory, Databases(true), Databases(false)]
    public async Task Save_retriedAfterAFailedCommit_writesOnceAndCommitsOnce(Provider provider, bool sync)
    {
        var fault = new CommitFault();
        await using var shop = await Shop.WithCallbacksAsync(
            provider,
            on => on
                .After(Lifecycle.Create, change => change.Record.Lines.Add(new Line()))
                .After(Lifecycle.Create, change => change.Database.AfterCommit(change.Record, () => _log.Add("inner")))
                .After(Lifecycle.Commit, _ => _log.Add("commit"))
                .After(Lifecycle.Rollback, _ => _log.Add("rollback")),
            options: options => options.ReplaceService<IExecutionStrategyFactory, Retrying>().AddInterceptors(fault));
        var order = shop.Db.Add(new Order { Code = "a" }).Entity;
        shop.Db.AfterCommit(order, () => _log.Add("outer"));
        fault.IsArmed = true;

        _ = sync ? shop.Db.SaveChanges() : await shop.Db.SaveChangesAsync();

        Assert.Equal(["rollback", "commit", "outer", "inner"], _log);
        Assert.Equal("a", await shop.StoredAsync());
        Assert.Equal((await shop.Db.Set<Line>().SingleAsync()).Id, Assert.Single(order.Lines).Id);
    }

    [Theory, Databases]
    public async Task Save_pooledContexts_runCallbacksAndCarryNothingOver(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(
            provider, on => on.After(Lifecycle.Commit, change => _log.Add(change.Record.Code)), pooled: true);
        var (pool, order) = (shop.Get<IDbContextFactory<ShopDb>>(), new Order { Code = "a" });
        await using (var first = await pool.CreateDbContextAsync())
        {
            first.AfterCommit(order, () => _log.Add("stale"));
            Assert.NotNull(await first.Add(new Order()).Context.TrySaveChangesAsync());
        }

        await using var second = await pool.CreateDbContextAsync();
        await using var transaction = await second.Database.BeginTransactionAsync();
        await second.Add(order).Context.SaveChangesAsync();
        await transaction.CommitAsync();

        Assert.Equal(["a"], _log);
    }

    [Theory, Databases]
    public async Task Save_transactionSharedFromOutsideEf_followsOnlyACommitThatEfSees(Provider provider)
    {
        await using var shop = await Shop.WithCallbacksAsync(provider, on => on
            .After(Lifecycle.Commit, change => _log.Add(change.Record.Code)).After(Lifecycle.Rollback, _ => _log.Add("rollback")));
        await shop.Db.Database.OpenConnectionAsync();
        foreach (var code in new[] { "unseen", "seen" })
        {
            await using var raw = await shop.Db.Database.GetDbConnection().BeginTransactionAsync();
            await using var shared = await shop.Db.Database.UseTransactionAsync(raw);
            await shop.SaveAsync(code);
            await (code == "seen" ? shared.CommitAsync() : raw.CommitAsync());
        }

        Assert.Equal(["seen"], _log);
    }

    [Theory, Databases]
    public async Task AddOverrides_observersAndCallbackClasses_areFoundAndGetScopedServices(Provider provider)
    {
        await using var shop = await Shop.OpenAsync(provider, engine => engine
            .AddOverrides(typeof(HostingTests).Assembly, typeof(Scanned.ShopObserver).Namespace).Services.AddScoped<List<string>>(_ => []));

        await shop.Db.Add(new Order { Code = "a", Lines = { new() { Name = "tea" } } }).Context.SaveChangesAsync();

        Assert.Equal(["before a", "line tea", "order a"], shop.Get<List<string>>().Order());
    }

    private sealed class Retrying(ExecutionStrategyDependencies dependencies) : IExecutionStrategyFactory
    {
        public IExecutionStrategy Create() => new Strategy(dependencies);

        private sealed class Strategy(ExecutionStrategyDependencies dependencies) : ExecutionStrategy(dependencies, 2, TimeSpan.Zero)
        {
            protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;
        }
    }

    private sealed class CommitFault : DbTransactionInterceptor
    {
        public bool IsArmed { get; set; }

        public override ValueTask<InterceptionResult> TransactionCommittingAsync(
            DbTransaction transaction, TransactionEventData eventData, InterceptionResult result,
            CancellationToken cancellationToken = default)
        {
            if (!IsArmed) return new(result);
            IsArmed = false;
            throw new TimeoutException();
        }
    }
}
