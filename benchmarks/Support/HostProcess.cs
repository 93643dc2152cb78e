using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace MemberValidator.Benchmarks;

/// <summary>DummyHost as a process of its own, in Production, driven over loopback.</summary>
internal sealed class HostProcess : IAsyncDisposable
{
    private const string Key = "benchmark";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);
    private readonly ProcessStartInfo _start;
    private Process _process;

    private HostProcess(ProcessStartInfo start, string url)
    {
        _start = start;
        _process = Process.Start(start)!;
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };
        Http.BaseAddress = new Uri($"{url}/member-validator/api/");
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Key);
    }

    public HttpClient Http { get; }

    /// <summary>The most memory that the process has had resident.</summary>
    public double PeakMegabytes
    {
        get
        {
            _process.Refresh();
            return _process.PeakWorkingSet64 / 1e6;
        }
    }

    /// <summary>What is resident now, less the pages of code files, which the system can drop when memory is short. Linux only.</summary>
    public long UnreclaimableBytes => 1024 * File.ReadLines($"/proc/{_process.Id}/status")
        .Where(line => line.StartsWith("RssAnon", StringComparison.Ordinal) || line.StartsWith("RssShmem", StringComparison.Ordinal))
        .Sum(line => long.Parse(line.Split(':')[1].Replace("kB", ""), CultureInfo.InvariantCulture));

    public static async Task<HostProcess> StartAsync(BenchDatabase database, string[]? settings = null, long? heapCap = null)
    {
        var url = $"http://127.0.0.1:{FreePort()}";
        var start = new ProcessStartInfo(
            "dotnet", ["DummyHost.dll", $"--urls={url}", $"--DummyHost:ApiKey={Key}", .. database.Settings, .. settings ?? []])
        {
            WorkingDirectory = AppContext.BaseDirectory,
            Environment = { ["ASPNETCORE_ENVIRONMENT"] = "Production" },
        };
        if (heapCap is { } bytes)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{bytes:x}";
        var host = new HostProcess(start, url);
        await host.WaitUntilReadyAsync();
        return host;
    }

    public async Task KillAndRestartAsync()
    {
        await KillAsync();
        _process = Process.Start(_start)!;
        await WaitUntilReadyAsync();
    }

    public async Task<HttpResponseMessage> UploadAsync(HttpContent file, long clientId = BenchDatabase.ClientId, bool dryRun = false)
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("true"), "permission" },
            { new StringContent(dryRun ? "true" : "false"), "dryRun" },
            { file, "file", "list" },
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, $"clients/{clientId}/imports") { Content = form };
        request.Headers.ExpectContinue = true;
        return await Http.SendAsync(request);
    }

    public async Task<long> StartImportAsync(byte[] file, long clientId = BenchDatabase.ClientId)
    {
        using var reply = await UploadAsync(new ByteArrayContent(file), clientId);
        return (long)(await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
    }

    /// <summary>Null while the host cannot answer, as when its database is down.</summary>
    public async Task<ImportState?> ImportAsync(long id)
    {
        using var reply = await Http.GetAsync($"imports/{id}");
        return reply.IsSuccessStatusCode ? await reply.Content.ReadFromJsonAsync<ImportState>() : null;
    }

    public async Task<ImportState> WaitForAsync(long id, Func<ImportState, bool>? until = null)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            if (await ImportAsync(id) is { } state && (state.HasEnded || until?.Invoke(state) == true))
                return state;
            await Task.Delay(25, patience.Token);
        }
    }

    /// <summary>Rows read per second, from the upload's first byte until the import is completed with the right counts.</summary>
    public async Task<double> ImportRateAsync(byte[] file, int rows, long clientId = BenchDatabase.ClientId)
    {
        ImportState? end = null;
        var seconds = await Report.SecondsAsync(async () => end = await WaitForAsync(await StartImportAsync(file, clientId)));
        return end!.IsExactFor(rows) ? rows / seconds : throw new InvalidOperationException($"The import of {rows} rows ended as {end}.");
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        Http.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task KillAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private async Task WaitUntilReadyAsync()
    {
        while (true)
        {
            try
            {
                await Http.GetStringAsync("/health");
                return;
            }
            catch (HttpRequestException) when (!_process.HasExited)
            {
                await Task.Delay(50);
            }
        }
    }
}

internal sealed record ImportState(string Status, int Total, int Added, int Refused, string? Error)
{
    public bool HasEnded => Status is not ("queued" or "running");

    public int Done => Added + Refused;

    public bool IsExactFor(int rows) => Status == "completed" && Total == rows && Added == Workload.AcceptedOf(rows) && Done == rows;
}
