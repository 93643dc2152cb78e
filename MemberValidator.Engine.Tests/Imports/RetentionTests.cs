using MemberValidator.Imports.Running;
using MemberValidator.Models;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace MemberValidator.Engine.Tests.Imports;

public class RetentionTests
{
    private const string File = "email,Notes\ninfo@x.org,\nmo@gmail.con,\nb@x.org,no more mail for Bo";

    [Theory, Databases]
    public async Task Purge_by_default_deletes_only_the_rows_of_new_dry_runs_after_a_week(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var (old, dry) = (await api.ImportAsync(client, File, ("dryRun", "true")), await api.ImportAsync(client, File, ("dryRun", "true")));
        var real = await api.ImportAsync(client, File);
        await host.AddAsync(new global::Verification { Address = "a@x.org" });
        await using (var scope = host.Scope())
        {
            // As version 0.1.0 stored it.
            await scope.Db.Set<Import>().Where(import => import.Id == old.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(import => import.RowsKeptUntil, (DateTime?)null));
        }

        Assert.Equal([old.Id, dry.Id, real.Id], await PurgeAsync(host, afterDays: 6));
        Assert.Equal([old.Id, real.Id], await PurgeAsync(host, afterDays: 3_000));
        Assert.Single(await host.AllAsync<global::Verification>());
    }

    [Theory, Databases]
    public async Task Purge_with_settings_deletes_what_is_older_and_keeps_the_counts(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, new HostSetup
        {
            Settings =
                { ["MemberValidator:Retention:RefusedRows"] = "30.00:00:00", ["MemberValidator:Retention:Verifications"] = "90.00:00:00" },
        });
        var import = await host.Administrator.ImportAsync(await host.AddClientAsync(), File);
        await host.AddAsync(
            new global::Verification { Address = "new@x.org" },
            new global::Verification { Address = "old@x.org", CreatedAt = DateTime.UtcNow.AddDays(-60) });

        Assert.Equal([import.Id], await PurgeAsync(host, afterDays: 29));
        Assert.Empty(await PurgeAsync(host, afterDays: 31));

        var purged = await host.Administrator.EndOfAsync(import.Id);
        Assert.Equal("completed 3 = 1 + 2", purged.Counts());
        Assert.Contains("We have deleted the refused rows", purged["warnings"]);
        Assert.DoesNotContain("for Bo", Assert.Single(await host.AllAsync<Import>()).Report);
        Assert.Equal("new@x.org", Assert.Single(await host.AllAsync<global::Verification>()).Address);
    }

    [Fact]
    public async Task Host_with_a_time_of_nothing_does_not_start() => Assert.Contains(
        "MemberValidator:Retention",
        (await Assert.ThrowsAsync<OptionsValidationException>(() =>
            TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:Retention:RefusedRows"] = "00:00:00" } }))).Message);

    /// <summary>Returns the imports that still have rows or hints.</summary>
    private static async Task<long[]> PurgeAsync(TestHost host, int afterDays)
    {
        await using var scope = host.Scope();
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow.AddDays(afterDays));
        await ActivatorUtilities.CreateInstance<RetentionPurge>(scope.Get<IServiceProvider>(), (TimeProvider)clock).RunAsync(default);
        var hints = (await host.AllAsync<ImportHint>()).Select(hint => hint.ImportId);
        return [.. (await host.AllAsync<ImportRow>()).Select(row => row.ImportId).Union(hints).Order()];
    }
}
