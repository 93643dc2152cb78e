using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MemberValidator.Testing;

/// <summary>
/// A host as a process of its own, in Production, on a loopback socket. The benchmarks compile this file too, so it knows neither
/// their databases nor the tests'.
/// </summary>
public sealed partial class HostProcess : IDisposable, IAsyncDisposable
{
    public const string AdministratorKey = "test-administrator";

    // Only a bound on a start or a request that would otherwise hang.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);

    private readonly ProcessStartInfo _start;
    private readonly Action<string> _log;
    private Process? _process;

    private HostProcess(ProcessStartInfo start, Action<string> log) => (_start, _log) = (start, log);

    public Uri Url { get; private set; } = new("http://127.0.0.1:0");

    /// <summary>Calls the JSON API as an administrator.</summary>
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };

    public TimeSpan ProcessorTime => Running.TotalProcessorTime;

    /// <summary>The most memory that the process has had resident.</summary>
    public double PeakMegabytes => Running.PeakWorkingSet64 / 1e6;

    private Process Running
    {
        get
        {
            _process?.Refresh();
            return _process ?? throw new InvalidOperationException("The host has been killed.");
        }
    }

    /// <param name="assembly">The host's .dll.</param>
    /// <param name="contentRoot">The folder with its appsettings.json.</param>
    /// <param name="settings">Arguments such as <c>--Database:Provider=Sqlite</c>.</param>
    /// <param name="heapCap">The most bytes that its managed heap may take.</param>
    /// <param name="log">Is given each line that it prints once it has started.</param>
    public static async Task<HostProcess> LaunchAsync(
        string assembly, string contentRoot, IEnumerable<string> settings, long? heapCap = null, Action<string>? log = null)
    {
        string[] defaults =
        [
            "--environment=Production", "--hostBuilder:reloadConfigOnChange=false", "--MemberValidator:Verifier:Provider=None",
            $"--DummyHost:ApiKey={AdministratorKey}", $"--Gazette:StaffKeys:Kim={AdministratorKey}",
            "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Information",
        ];
        var start = new ProcessStartInfo("dotnet", [assembly, .. defaults, .. settings])
        {
            WorkingDirectory = contentRoot,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [Verification.Dns.NameServers.ForbidSystemVariable] = "1" },
        };
        if (heapCap is { } bytes)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{bytes:x}";

        var host = new HostProcess(start, log ?? (_ => { }));
        await host.RunAsync();
        host.Http.BaseAddress = new Uri(host.Url, "/member-validator/api/");
        host.Http.DefaultRequestHeaders.Authorization = new("Bearer", AdministratorKey);
        return host;
    }

    /// <summary>Ends the process with no chance to tidy up.</summary>
    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    /// <summary>The new process listens on the same port.</summary>
    public Task KillAndRestartAsync()
    {
        Kill();
        return RunAsync();
    }

    public void Dispose()
    {
        Kill();
        Http.Dispose();
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    [GeneratedRegex(@"listening on: (\S+)")]
    private static partial Regex Listening();

    private async Task RunAsync()
    {
        var startUpLog = new ConcurrentQueue<string>();
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _start.Environment["ASPNETCORE_URLS"] = Url.AbsoluteUri;
        _process = Process.Start(_start)!;
        _process.OutputDataReceived += Read;
        _process.ErrorDataReceived += Read;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        using var patience = new CancellationTokenSource(Patience);
        if (await Task.WhenAny(started.Task, _process.WaitForExitAsync(patience.Token)) != started.Task)
        {
            Kill();
            throw new InvalidOperationException($"{_start.ArgumentList[0]} did not start: {string.Join('\n', startUpLog)}");
        }

        void Read(object sender, DataReceivedEventArgs output)
        {
            if (output.Data is not { } line)
                return;
            (started.Task.IsCompleted ? _log : startUpLog.Enqueue)(line);
            if (Listening().Match(line) is { Success: true } listening)
                Url = new Uri(listening.Groups[1].Value);

            // The last line that a host prints as it starts.
            if (line.Contains("Content root path:", StringComparison.Ordinal))
                started.TrySetResult();
        }
    }
}
