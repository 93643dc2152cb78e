using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Engine.Tests.Storage;

public class TransactionRetryTests
{
    [Fact, NeedsPostgreSql]
    public async Task Work_that_PostgreSQL_ends_for_a_deadlock_is_run_again()
    {
        await using var host = await TestHost.StartAsync(Provider.PostgreSql);
        long[] ids = [await host.AddClientAsync(), await host.AddClientAsync()];
        TaskCompletionSource[] holdsOne = [new(), new()];
        var attempts = 0;

        await Task.WhenAll(Enumerable.Range(0, 2).Select(side => Task.Run(async () =>
        {
            await using var scope = host.Scope();
            await scope.Db.InTransactionAsync(
                async () =>
                {
                    Interlocked.Increment(ref attempts);
                    await scope.Db.LockRowsAsync<ClientBase>([ids[side]], default);
                    holdsOne[side].TrySetResult();
                    await holdsOne[1 - side].Task;
                    await scope.Db.LockRowsAsync<ClientBase>([ids[1 - side]], default);
                    scope.Db.Add(new SpamTrap { Value = $"trap{side}@example.org" });
                    await scope.Db.SaveChangesAsync();
                },
                default);
        })));

        Assert.InRange(attempts, 3, 11);
        Assert.Equal(2, (await host.AllAsync<SpamTrap>()).Count);
    }
}
