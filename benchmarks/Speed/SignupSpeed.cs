using System.Net.Http.Json;

namespace MemberValidator.Benchmarks;

/// <summary>Signups from one source beside adds, over HTTP. The host sends the signups' mail meanwhile, as a real one does.</summary>
internal static class SignupSpeed
{
    public const int Requests = 2_000;
    private const int Connections = 32;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Signups and adds over {Connections} connections, {provider}");
        using var relay = new ScriptedRelay();
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var host = await StartHostAsync(database, relay.Settings);

        var processorTimes = new Dictionary<string, double>();
        var rates = await Rounds.RunAsync(database, ("Signups", () => RateAsync("signups")), ("Adds", () => RateAsync("members")));
        Report.Figure(
            "The host's processor time for a signup with its mail, and an add",
            $"{processorTimes["signups"],9:N2} and {processorTimes["members"]:N2} ms");
        Report.AtLeast("Signups / adds", rates[0] / rates[1], 0.5);

        async Task<double> RateAsync(string route)
        {
            var before = host.ProcessorTime;
            var seconds = await Report.SecondsAsync(() => BurstAsync(host, route));
            await WaitForMailAsync(database);
            processorTimes[route] = (host.ProcessorTime - before).TotalMilliseconds / Requests;
            return Requests / seconds;
        }
    }

    /// <param name="mailSettings">Under <c>MemberValidator</c>.</param>
    public static Task<HostProcess> StartHostAsync(BenchDatabase database, string[] mailSettings) => HostProcess.StartAsync(
        database, [.. mailSettings.Append("OptIn:SignupsPerMinute=1000000").Select(setting => $"--MemberValidator:{setting}")]);

    /// <summary>Posts new addresses as fast as they are taken: signups with no key, and adds with one.</summary>
    public static async Task BurstAsync(HostProcess host, string route)
    {
        using var anonymous = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.Http.BaseAddress };
        var (http, burst) = (route == "signups" ? anonymous : host.Http, Guid.NewGuid());
        await Parallel.ForAsync(0, Requests, new ParallelOptions { MaxDegreeOfParallelism = Connections }, async (number, token) =>
        {
            var body = new { email = $"reader{number}.{burst:N}@d{number % 50}.example" };
            using var reply = await http.PostAsJsonAsync($"clients/{BenchDatabase.ClientId}/{route}", body, token);
            reply.EnsureSuccessStatusCode();
        });
    }

    public static async Task WaitForMailAsync(BenchDatabase database)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        while (await database.CountAsync(""" "OutgoingMail" WHERE "Status" = 0 """) > 0)
            await Task.Delay(100, patience.Token);
    }
}
