using System.Text.Json.Nodes;

namespace MemberValidator.Benchmarks;

/// <summary>Single requests over HTTP on a list of a million members, of whom 900,000 are active.</summary>
internal static class LargeListSpeed
{
    private const int Members = 1_000_000;
    private const int Active = 900_000;
    private const int PageSize = 100;
    private const int Quick = 100;
    private const int Slow = 3;
    private static readonly string List = $"clients/{BenchDatabase.ClientId}/members";

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"One request on a list of {Members:N0}, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await database.FillAsync(Members);
        await database.ExecuteAsync($"""
            UPDATE "Member" SET "Status" = {(int)MemberStatus.Unsubscribed} WHERE "Id" > {Active};
            UPDATE "Client" SET "MemberLimit" = {Members} WHERE "Id" = {BenchDatabase.ClientId}
            """);

        // Left to itself, PostgreSQL would do this in the middle of the measures.
        if (provider == Provider.PostgreSql)
            await database.ExecuteAsync("""VACUUM ANALYZE "Member" """);
        await using var host = await HostProcess.StartAsync(database);

        var adds = await TimeAsync(
            Quick,
            ("An add for a client with no limit", call => PostAsync("clients/2/members", new { email = $"free{call}@new.example" })),
            ($"An add for a limited client of {Active:N0}", call => PostAsync(List, new { email = $"held{call}@new.example" })));
        Report.Under("Limited / no limit", adds[1] / adds[0], 2);

        var pages = await TimeAsync(
            Quick,
            ("The first page, with total=false", _ => ExpectAsync($"{List}?total=false", PageSize)),
            ("The last page", _ => ExpectAsync($"{List}?total=false&after={Members - PageSize}", PageSize)));
        Report.Under("Last / first", pages[1] / pages[0], 2);

        // Each call takes off another member. The domains are those that the earlier calls leave alone.
        await TimeAsync(
            Quick,
            ("A suppression", call => PostAsync("suppressions", new { emails = EmailsOf(call), reason = "bounced" })),
            ("A trap for an address", call => PostAsync("spam-traps", new { emails = EmailsOf(300 + call) })),
            ("An unsubscribe", call => PostAsync($"members/{600 + call}/unsubscribe")),
            ("A member's history", call => ExpectAsync($"members/{600 + call}/history", 2)));
        await TimeAsync(
            Slow,
            ("A trap for a domain of 450 members", call => PostAsync("spam-traps", new { domains = DomainsOf(1000 + call) })),
            ("A search by name, with one match", call => ExpectAsync($"{List}?q=ruiz{Active - call}", 1)));

        var left = Active + 2 * Quick - 3 * 2 * Quick - 2 * Slow * (Active / Workload.Domains);
        var counts = await host.CallAsync(HttpMethod.Get, $"{List}/counts");
        Report.Check("Exactly the barred members were taken off", (int)counts!["active"]! == left);
        await TimeStandingCheckAsync(host, left + 2 * Quick);

        Task PostAsync(string route, object? body = null) => host.CallAsync(HttpMethod.Post, route, body);

        async Task ExpectAsync(string route, int items)
        {
            if ((await host.CallAsync(HttpMethod.Get, route))!["items"]!.AsArray().Count is var count && count != items)
                throw new InvalidOperationException($"{route} listed {count}, not {items}.");
        }
    }

    private static string[] EmailsOf(int member) => [BenchDatabase.FilledEmail(member)];

    private static string[] DomainsOf(int member) => [BenchDatabase.FilledEmail(member).Split('@')[1]];

    /// <summary>Makes the requests in turn: so many times to warm up, and as many again for their medians. Calls count from 1.</summary>
    private static async Task<double[]> TimeAsync(int times, params (string Name, Func<int, Task> CallAsync)[] requests)
    {
        var seconds = Array.ConvertAll(requests, _ => new List<double>());
        for (var call = 1; call <= 2 * times; call++)
        {
            foreach (var (request, taken) in requests.Zip(seconds))
                taken.Add(await Report.SecondsAsync(() => request.CallAsync(call)));
        }

        var medians = Array.ConvertAll(seconds, taken => 1000 * Report.Median(taken[times..]));
        foreach (var (request, median) in requests.Zip(medians))
            Report.Figure(request.Name, $"{median,9:N1} ms");
        return medians;
    }

    private static async Task TimeStandingCheckAsync(HostProcess host, int active)
    {
        JsonNode? check = null;
        var seconds = await Report.SecondsAsync(async () =>
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
            var id = (long)(await host.CallAsync(HttpMethod.Post, "standing-checks"))!["id"]!;
            while (check?["finishedAt"] is null)
            {
                await Task.Delay(100, patience.Token);
                check = (await host.CallAsync(HttpMethod.Get, "standing-checks"))!["items"]!.AsArray()
                    .Single(each => (long)each!["id"]! == id);
            }
        });
        Report.Figure("A whole standing check", $"{seconds,9:N1} s");
        Report.Check("It read every active member and found none barred", (int)check!["checked"]! == active && (int)check["changed"]! == 0);
    }
}
