global using MemberValidator.Testing;

using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace MemberValidator.Benchmarks;

/// <summary>What benchmarks need of the tests' <see cref="HostProcess"/>: their own databases, and imports that they can time.</summary>
internal static class HostProcessExtensions
{
    extension(HostProcess host)
    {
        /// <summary>Starts DummyHost. Its warnings and errors show among the figures.</summary>
        public static Task<HostProcess> StartAsync(BenchDatabase database, string[]? settings = null, long? heapCap = null) =>
            HostProcess.LaunchAsync(
                "DummyHost.dll", AppContext.BaseDirectory, [.. database.Settings, .. settings ?? []], heapCap, Console.WriteLine);

        /// <summary>Starts overrides-sample, from the build that has the benchmarks' own configuration.</summary>
        public static Task<HostProcess> StartSampleAsync(BenchDatabase database)
        {
            var benchmarks = Path.GetFullPath("../../..", AppContext.BaseDirectory);
            var folder = Path.Combine(benchmarks, "../overrides-sample", Path.GetRelativePath(benchmarks, AppContext.BaseDirectory));
            return HostProcess.LaunchAsync("overrides-sample.dll", folder, database.Settings, log: Console.WriteLine);
        }

        /// <summary>Calls the API, and throws unless it succeeds. Null for an answer with no body.</summary>
        public async Task<JsonNode?> CallAsync(HttpMethod method, string route, object? body = null)
        {
            using var request = new HttpRequestMessage(method, route) { Content = body is null ? null : JsonContent.Create(body) };
            using var reply = await host.Http.SendAsync(request);
            var text = await reply.Content.ReadAsStringAsync();
            if (!reply.IsSuccessStatusCode)
                throw new InvalidOperationException($"{method} {route} was answered {(int)reply.StatusCode}: {text}");
            return text.Length == 0 ? null : JsonNode.Parse(text);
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
            return await host.Http.SendAsync(request);
        }

        public async Task<long> StartImportAsync(byte[] file, long clientId = BenchDatabase.ClientId)
        {
            using var reply = await host.UploadAsync(new ByteArrayContent(file), clientId);
            return (long)(await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
        }

        /// <summary>Null while the host cannot answer, as when its database is down.</summary>
        public async Task<ImportState?> ImportAsync(long id)
        {
            using var reply = await host.Http.GetAsync($"imports/{id}");
            return reply.IsSuccessStatusCode ? await reply.Content.ReadFromJsonAsync<ImportState>() : null;
        }

        public async Task<ImportState> WaitForAsync(long id, Func<ImportState, bool>? until = null)
        {
            using var patience = new CancellationTokenSource(host.Http.Timeout);
            while (true)
            {
                if (await host.ImportAsync(id) is { } state && (state.HasEnded || until?.Invoke(state) == true))
                    return state;
                await Task.Delay(25, patience.Token);
            }
        }

        /// <summary>Rows read per second, from the upload's first byte until the import is completed with the right counts.</summary>
        public async Task<double> ImportRateAsync(byte[] file, int rows, long clientId = BenchDatabase.ClientId)
        {
            ImportState? end = null;
            var seconds = await Report.SecondsAsync(
                async () => end = await host.WaitForAsync(await host.StartImportAsync(file, clientId)));
            return end!.IsExactFor(rows)
                ? rows / seconds
                : throw new InvalidOperationException($"The import of {rows} rows ended as {end}.");
        }
    }
}

internal sealed record UndoCounts(int MembersRemoved, int MembersKept);

internal sealed record ImportState(string Status, int Total, int Added, int Refused, string? Error, UndoCounts? Undone)
{
    public bool HasEnded => Status is not ("queued" or "running");

    public int Handled => Added + Refused;

    public bool IsExactFor(int rows) => Status == "completed" && Total == rows && Added == Workload.AcceptedOf(rows) && Handled == rows;
}
