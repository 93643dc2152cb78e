using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests;

/// <summary>A host as a process of its own, in Production, on a loopback socket.</summary>
public sealed class HostProcess : IDisposable
{
    private readonly Process _process;
    private readonly TaskCompletionSource<Uri> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private HostProcess(string project, IEnumerable<KeyValuePair<string, string?>> settings)
    {
        var log = new System.Collections.Concurrent.ConcurrentQueue<string>();
        string[] arguments =
            [Path.Combine(AppContext.BaseDirectory, $"{project}.dll"), .. settings.Select(each => $"--{each.Key}={each.Value}")];
        _process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = Repository.PathTo(project),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _process.ErrorDataReceived += (_, line) =>
        {
            log.Enqueue(line.Data ?? "");
            if (line.Data is null)
                _listening.TrySetException(new InvalidOperationException($"{project} did not start: {string.Join('\n', log)}"));
        };
        _process.OutputDataReceived += (_, line) =>
        {
            if (Regex.Match(line.Data ?? "", @"listening on: (\S+)") is { Success: true } listening)
                _listening.TrySetResult(new Uri(listening.Groups[1].Value));
        };
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public Uri Url => _listening.Task.Result;

    public ApiCaller Administrator => new(Url, TestHost.AdministratorKey);

    public ApiCaller Anonymous => new(Url, null);

    public static async Task<HostProcess> StartAsync(
        string project, TestDatabase database, IEnumerable<KeyValuePair<string, string?>> settings)
    {
        var defaults = new Dictionary<string, string?>
        {
            ["urls"] = "http://127.0.0.1:0",
            ["environment"] = "Production",
            ["hostBuilder:reloadConfigOnChange"] = "false",
            ["Database:Provider"] = database.Provider.ToString(),
            ["ConnectionStrings:Default"] = database.ConnectionString,
            ["DummyHost:ApiKey"] = TestHost.AdministratorKey,
            ["Gazette:StaffKeys:Kim"] = TestHost.AdministratorKey,
            ["MemberValidator:Verifier:Provider"] = "None",
            ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
        };
        var host = new HostProcess(project, defaults.Concat(settings));
        await host._listening.Task;
        return host;
    }

    /// <summary>Ends the process with no chance to tidy up.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
