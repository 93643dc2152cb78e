using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;

namespace MemberValidator.Engine.Tests.Verification.StandIns;

public sealed record VendorRequest(string Target, string Head)
{
    public string Email => this["email"];

    public string this[string name] => HttpUtility.ParseQueryString(Target[Target.IndexOf('?')..])[name];
}

/// <summary>
/// A vendor on loopback. It writes raw HTTP, so that a test can send what no web server would. Unless told otherwise it speaks as AtData
/// and goes by how the address starts: bad, trap, maybe, full, down; anything else is safe to send to.
/// </summary>
public sealed class VendorStandIn : IDisposable
{
    public const string Key = "sesame-key-7731";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();

    public VendorStandIn()
    {
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = Task.Run(async () =>
        {
            while (true)
                _ = TalkAsync(await _listener.AcceptSocketAsync(_stop.Token));
        });
    }

    public string Url { get; }

    public ConcurrentQueue<VendorRequest> Requests { get; } = new();

    public string[] Emails => [.. Requests.Select(request => request.Email)];

    /// <summary>Gives the whole response, status line included.</summary>
    public Func<VendorRequest, string> Reply { get; set; } = ByName;

    /// <summary>Awaited after a request is recorded and before it is answered.</summary>
    public Func<VendorRequest, Task> Before { get; set; } = _ => Task.CompletedTask;

    public Dictionary<string, string> Settings => new()
    {
        ["MemberValidator:Verifier:Provider"] = "AtData",
        ["MemberValidator:Verifier:Timeout"] = "00:01:00",
        ["MemberValidator:Verifier:AtData:BaseUrl"] = Url,
        ["MemberValidator:Verifier:AtData:ApiKey"] = Key,
        ["MemberValidator:Verifier:FreshAddress:BaseUrl"] = Url,
        ["MemberValidator:Verifier:FreshAddress:Company"] = "1234",
        ["MemberValidator:Verifier:FreshAddress:Contract"] = Key,
    };

    public static string Http(int status, string body = "", string header = "X-Stand-In: 1") =>
        $"HTTP/1.1 {status} X\r\n{header}\r\nConnection: close\r\nContent-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}";

    public static string Json(object body) => Http(200, JsonSerializer.Serialize(body), "Content-Type: application/json");

    public static string AtData(string status, int code, params string[] corrections) =>
        Json(new { safe_to_send = new { status, status_code = code, email_corrections = corrections } });

    public static string ByName(VendorRequest request) => request.Email switch
    {
        ['b', 'a', 'd', ..] => AtData("invalid", 400),
        ['t', 'r', 'a', 'p', ..] => AtData("trap", 525),
        ['m', 'a', 'y', 'b', 'e', ..] => AtData("valid", 45),
        ['f', 'u', 'l', 'l', ..] => AtData("invalid", 410),
        ['d', 'o', 'w', 'n', ..] => Http(500),
        _ => AtData("safetosend", 50),
    };

    /// <summary>Keeps every answer back until the returned source is completed.</summary>
    public TaskCompletionSource Hold()
    {
        var release = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Before = _ => release.Task;
        return release;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task TalkAsync(Socket socket)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var reader = new StreamReader(stream);
        while (await ReadAsync(reader) is { } request)
        {
            Requests.Enqueue(request);
            await Before(request).WaitAsync(_stop.Token);
            var reply = Reply(request);
            await stream.WriteAsync(Encoding.UTF8.GetBytes(reply), _stop.Token);
            var isKeptAlive = reply.Contains("Content-Length:") && !reply.Contains("Connection: close");
            if (!isKeptAlive)
                return;
        }
    }

    private async Task<VendorRequest> ReadAsync(StreamReader reader)
    {
        var head = new List<string>();
        while (await reader.ReadLineAsync(_stop.Token) is { Length: > 0 } line)
            head.Add(line);
        return head.Count == 0 ? null : new VendorRequest(head[0].Split(' ')[1], string.Join('\n', head));
    }
}
