using System.Diagnostics;

namespace MemberValidator.Benchmarks;

/// <summary>Kills the host at random moments of an import, and restarts PostgreSQL under another.</summary>
internal static class CrashTrial
{
    private const int Rows = 600_000;
    private const int Kills = 20;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Crashes, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        // A short lease only shortens the wait after each kill.
        await using var host = await HostProcess.StartAsync(
            database, ["--MemberValidator:Imports:Lease=00:00:02", "--Logging:Console:LogLevel:Default=Critical"]);
        var random = new Random(1);

        var id = await host.StartImportAsync(Workload.Csv(Rows));
        var (kills, done) = (0, 0);
        while (kills < Kills && await host.WaitForAsync(id, state => state.Done > done) is { HasEnded: false })
        {
            await Task.Delay(random.Next(300));
            await host.KillAndRestartAsync();
            done = (await host.WaitForAsync(id, _ => true)).Done;
            kills++;
        }

        Report.Check($"The host was killed {kills} times in mid-import", kills == Kills);
        await CheckAsync(host, database, id);
        if (provider == Provider.PostgreSql)
            await RestartPostgresAsync(host, database);
    }

    private static async Task RestartPostgresAsync(HostProcess host, BenchDatabase database)
    {
        var control = Environment.GetEnvironmentVariable("MEMBERVALIDATOR_PG_CTL")
            ?? throw new InvalidOperationException("Start this through benchmarks/run.");
        await database.EmptyAsync();
        var id = await host.StartImportAsync(Workload.Csv(Rows));
        foreach (var (mode, after) in new[] { ("fast", Rows / 4), ("immediate", Rows / 2) })
        {
            var state = await host.WaitForAsync(id, state => state.Done >= after);
            using var restart = Process.Start(control, ["restart", "-m", mode]);
            await restart.WaitForExitAsync();
            Report.Check($"PostgreSQL was restarted ({mode}) at row {state.Done:N0}", restart.ExitCode == 0 && !state.HasEnded);
        }

        Npgsql.NpgsqlConnection.ClearAllPools();
        await CheckAsync(host, database, id);
    }

    private static async Task CheckAsync(HostProcess host, BenchDatabase database, long id)
    {
        var end = await host.WaitForAsync(id);
        Report.Check($"It ended as {end.Status}: {end.Added:N0} added and {end.Refused:N0} refused", end.IsExactFor(Rows));
        Report.Check(
            "The tables hold exactly those, each row once",
            await database.CountAsync("\"Member\"") == end.Added
            && await database.CountAsync("\"ImportRow\"") == end.Refused
            && await database.CountAsync(
                "(SELECT DISTINCT \"Row\" FROM \"ImportRow\" WHERE \"Code\" <> 'taken') AS refused") == end.Refused);
    }
}
