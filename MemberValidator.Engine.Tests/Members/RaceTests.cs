using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Members;

namespace MemberValidator.Engine.Tests.Members;

public class RaceTests
{
    private const int Racers = 8;

    [Theory, Databases]
    public async Task Certify_one_address_at_once_gives_one_member_and_usable_contexts(Provider provider)
    {
        await using var host = await StartWithStartingLineAsync(provider);
        var client = await host.AddClientAsync();

        var outcomes = await RaceAsync(async racer =>
        {
            await using var scope = host.Scope();
            var result = await scope.Get<ICertifier>().CertifyAsync(new MemberParams { ClientId = client, Email = "race@example.org" });
            scope.Db.Add(new Member { ClientId = client, Email = $"after{racer}@example.org" });
            Assert.Equal(1, await scope.Db.SaveChangesAsync());
            return result.Outcome();
        });

        AssertOneWinner(outcomes, "taken");
        Assert.Single(await host.AllAsync<Consent>());
    }

    [Theory, Databases]
    public async Task Certify_one_address_for_many_ordinary_clients_at_once_adds_them_all(Provider provider)
    {
        await using var host = await StartWithStartingLineAsync(provider);
        await host.AddClientAsync();

        var outcomes = await RaceAsync(async _ => await host.OutcomeAsync(await host.AddClientAsync(), "race@example.org"));

        Assert.All(outcomes, outcome => Assert.Equal("ok", outcome));
        Assert.Single(await host.AllAsync<EmailAddress>());
    }

    [Theory, Databases]
    public async Task Certify_one_address_for_exclusive_clients_at_once_gives_it_to_one(Provider provider)
    {
        await using var host = await StartWithStartingLineAsync(provider);
        await host.AddClientAsync();
        await host.AddAsync(new EmailAddress { Address = "race@example.org" });

        var outcomes = await RaceAsync(async _ => await host.OutcomeAsync(await host.AddClientAsync(exclusive: true), "race@example.org"));

        AssertOneWinner(outcomes, "exclusive");
    }

    [Theory, Databases]
    public async Task Certify_for_the_last_place_at_once_gives_it_to_one(Provider provider)
    {
        await using var host = await StartWithStartingLineAsync(provider);
        var client = await host.AddClientAsync(memberLimit: 1);

        AssertOneWinner(await RaceAsync(racer => host.OutcomeAsync(client, $"race{racer}@example.org", MemberChannel.Client)), "limit");
    }

    [Theory, Databases]
    public async Task Certify_one_pending_member_at_once_activates_it_once(Provider provider)
    {
        await using var host = await StartWithStartingLineAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddUncheckedAsync(client, "race@example.org", MemberStatus.Pending);
        await host.AddAsync(new EmailAddress { Address = "race@example.org" });

        AssertOneWinner(await RaceAsync(_ => host.OutcomeAsync(client, "race@example.org")), "taken");
    }

    [Theory]
    [Databases(false, "taken")]
    [Databases(true, "exclusive")]
    public async Task SaveChanges_one_address_at_once_refuses_the_losers(Provider provider, bool exclusiveClients, string code)
    {
        await using var host = await TestHost.StartAsync(provider);
        var shared = await host.AddClientAsync();
        var clients = await RaceAsync(async _ => exclusiveClients ? await host.AddClientAsync(exclusive: true) : shared);

        var outcomes = await RaceBehindAnOpenSaveAsync(host, racer => new Member { ClientId = clients[racer], Email = "race@example.org" });

        AssertOneWinner(outcomes, code);
    }

    [Theory, Databases]
    public async Task SaveChanges_clients_of_one_name_at_once_get_different_slugs(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.AddClientAsync();

        var outcomes = await RaceBehindAnOpenSaveAsync(host, _ => new Client { Name = "Weekly" });

        Assert.All(outcomes, outcome => Assert.Equal("ok", outcome));
        Assert.Equal(Racers + 1, (await host.AllAsync<Client>()).DistinctBy(client => client.Slug).Count());
    }

    /// <summary>
    /// The first racer's save stays uncommitted until all the others have begun theirs, and on PostgreSQL until each is waiting for
    /// a lock. So none of them can have seen it, unless it waited.
    /// </summary>
    private static async Task<string[]> RaceBehindAnOpenSaveAsync(TestHost host, Func<int, object> recordOf)
    {
        await using var first = host.Scope();
        await using var transaction = await first.Db.Database.BeginTransactionAsync();
        var firstOutcome = await SaveAsync(first.Db, recordOf(0));
        var begun = 0;
        var others = Task.WhenAll(Enumerable.Range(1, Racers - 1).Select(racer => Task.Run(async () =>
        {
            await using var scope = host.Scope();
            Interlocked.Increment(ref begun);
            return await SaveAsync(scope.Db, recordOf(racer));
        })));

        await Eventually.ReadAsync(WaitingAsync, waiting => waiting == Racers - 1 || others.IsCompleted);
        await transaction.CommitAsync();
        return [firstOutcome, .. await others];

        static async Task<string> SaveAsync(DbContext db, object record) =>
            (await db.Add(record).Context.TrySaveChangesAsync())?[0].Code ?? "ok";

        async Task<int> WaitingAsync() => host.Database.Provider == Provider.PostgreSql
            ? (await host.Database.RowsAsync(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")).Count
            : Volatile.Read(ref begun);
    }

    /// <summary>
    /// A rule holds each racer, after its facts are loaded, until all have theirs: so every one of them thinks it has won.
    /// </summary>
    private static Task<TestHost> StartWithStartingLineAsync(Provider provider)
    {
        var arrived = 0;
        var go = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return TestHost.StartAsync(provider, engine => engine.AddRules<Member>(rules => rules
            .Validate("starting_line", (_, _) =>
            {
                if (Interlocked.Increment(ref arrived) == Racers)
                    go.SetResult();
                return go.Task.WaitAsync(TimeSpan.FromMinutes(1));
            })
            .If(member => member.Email.StartsWith("race", StringComparison.Ordinal))));
    }

    private static Task<T[]> RaceAsync<T>(Func<int, Task<T>> run) =>
        Task.WhenAll(Enumerable.Range(0, Racers).Select(racer => Task.Run(() => run(racer))));

    private static void AssertOneWinner(string[] outcomes, string loss)
    {
        Assert.Single(outcomes, "ok");
        Assert.Equal(Racers - 1, outcomes.Count(outcome => outcome == loss));
    }
}
