using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;

namespace MemberValidator.Benchmarks;

/// <summary>64 connections for a minute of adds, signups and pre-flights, beside imports for the same client.</summary>
internal static class LoadTrial
{
    private const int Connections = 64;
    private const int ImportRows = 500_000;
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(60);

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Load, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        // Every connection has one source, which the default limit would answer with 429 at once.
        await using var host = await HostProcess.StartAsync(
            database, ["--MemberValidator:OptIn:SignupsPerMinute=1000000", "--Logging:LogLevel:Microsoft.EntityFrameworkCore=Critical"]);

        using var running = new CancellationTokenSource(Duration);
        var calls = new ConcurrentBag<Call>();
        var importing = ImportUntilAsync(host, running.Token);
        await Task.WhenAll(Enumerable.Range(0, Connections).Select(seed => CallUntilAsync(host, new Random(seed), calls, running.Token)));
        var imports = await importing;

        foreach (var kind in calls.GroupBy(call => call.Route).OrderBy(kind => kind.Key))
        {
            var times = kind.Select(call => call.Milliseconds).ToList();
            var statuses = string.Join(
                ", ", kind.CountBy(call => call.Status).OrderBy(each => each.Key).Select(each => $"{each.Value:N0} x {each.Key}"));
            Report.Figure($"{kind.Key} ({statuses})", $"median {Report.Median(times):N0} ms, p99 {Report.Percentile(times, 0.99):N0} ms");
        }

        Report.Figure(
            "All",
            $"{calls.Count / Duration.TotalSeconds:N0} /s, p99 {Report.Percentile(calls.Select(call => call.Milliseconds), 0.99):N0} ms");
        Report.Check("No 5xx", calls.All(call => call.Status < 500));
        var areExact = imports.TrueForAll(import => import.IsExactFor(ImportRows));
        Report.Check($"{imports.Count} import(s) of {ImportRows:N0} rows ran throughout, with exact counts", areExact);
        await CheckMembersAsync(database, calls);
    }

    private static async Task CheckMembersAsync(BenchDatabase database, ConcurrentBag<Call> calls)
    {
        await using var db = database.PlainContext();
        var stored = await db.Set<Member>().Where(member => member.ImportId == null)
            .Select(member => new { member.Email, member.Status }).ToListAsync();
        var added = calls.Where(call => call.Status == 201).Select(call => call.Email).ToList();
        var active = stored.Where(member => member.Status == MemberStatus.Active).Select(member => member.Email);

        var emails = stored.Select(member => member.Email).ToHashSet();
        Report.Check("No address was added twice", added.Distinct().Count() == added.Count && emails.Count == stored.Count);
        Report.Check("The active members are exactly those answered 201", added.ToHashSet().SetEquals(active));
        Report.Check("Every signup is a member", calls.All(call => call.Status != 202 || emails.Contains(call.Email)));
    }

    private static async Task<List<ImportState>> ImportUntilAsync(HostProcess host, CancellationToken ended)
    {
        var imports = new List<ImportState>();
        for (var seed = 1; !ended.IsCancellationRequested; seed++)
        {
            imports.Add(await host.WaitForAsync(
                await host.StartImportAsync(await Task.Run(() => Workload.Csv(ImportRows, seed), CancellationToken.None))));
        }

        return imports;
    }

    private static async Task CallUntilAsync(HostProcess host, Random random, ConcurrentBag<Call> calls, CancellationToken ended)
    {
        while (!ended.IsCancellationRequested)
        {
            // One call in four goes for an address that the other connections are after in the same tenth of a second.
            var email = random.Next(4) == 0
                ? $"contested{Environment.TickCount64 / 100}@load.example"
                : $"own{random.NextInt64()}@load.example";
            var route = random.GetItems(["members", "signups", "pre-flight"], 1)[0];
            var start = Stopwatch.GetTimestamp();
            using var reply = await host.Http.PostAsJsonAsync(
                $"clients/{BenchDatabase.ClientId}/{route}", new { email }, CancellationToken.None);
            calls.Add(new Call(route, email, (int)reply.StatusCode, Stopwatch.GetElapsedTime(start).TotalMilliseconds));
        }
    }

    private sealed record Call(string Route, string Email, int Status, double Milliseconds);
}
