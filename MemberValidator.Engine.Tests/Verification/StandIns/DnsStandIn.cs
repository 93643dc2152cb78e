// The benchmarks compile this file too, and unlike the tests they check for nulls.
#nullable disable

using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace MemberValidator.Engine.Tests.Verification.StandIns;

/// <summary>
/// A DNS server on loopback, over UDP and TCP. Its zone is lines such as "a.com MX 10 mx.a.com", "mx.a.com A 192.0.2.1",
/// "b.com CNAME a.com", or a name and one of the faults in <see cref="DnsWire"/>. Any other name does not exist.
/// </summary>
public sealed class DnsStandIn : IDisposable
{
    private readonly ConcurrentDictionary<string, string[][]> _zone = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly TcpListener _tcp;
    private readonly UdpClient _udp;

    public DnsStandIn(params IEnumerable<string> lines)
    {
        Set(lines);
        while (_udp is null)
        {
            _tcp = new TcpListener(IPAddress.Loopback, 0);
            _tcp.Start();
            try
            {
                _udp = new UdpClient((IPEndPoint)_tcp.LocalEndpoint);
            }
            catch (SocketException)
            {
                _tcp.Dispose();
            }
        }

        Address = _tcp.LocalEndpoint.ToString();
        _ = Task.Run(ServeUdpAsync);
        _ = Task.Run(ServeTcpAsync);
    }

    /// <summary>The value for MemberValidator:Verifier:Dns:Servers:0.</summary>
    public string Address { get; }

    /// <summary>Each question so far, such as "MX a.com".</summary>
    public ConcurrentQueue<string> Queries { get; } = new();

    /// <summary>Started as a question arrives over UDP, and awaited before its reply leaves.</summary>
    public Func<Task> Latency { get; set; } = () => Task.CompletedTask;

    public Dictionary<string, string> Settings => new()
    {
        ["MemberValidator:Verifier:Provider"] = "Dns",
        ["MemberValidator:Verifier:Dns:Servers:0"] = Address,
        ["MemberValidator:Verifier:Timeout"] = "00:01:00",
    };

    /// <summary>The lines of a domain that takes mail.</summary>
    public static string[] Mail(string domain) => [$"{domain} MX 10 mx.{domain}", $"mx.{domain} A 192.0.2.1"];

    /// <summary>Replaces all that the zone held for the names in these lines.</summary>
    public void Set(params IEnumerable<string> lines)
    {
        foreach (var name in lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).GroupBy(words => words[0]))
            _zone[name.Key] = [.. name];
    }

    public void Dispose()
    {
        _stop.Cancel();
        _udp.Dispose();
        _tcp.Dispose();
    }

    private byte[] Answer(byte[] query, bool overTcp) =>
        DnsWire.Reply(query, overTcp, name => _zone.GetValueOrDefault(name), Queries.Enqueue);

    private async Task ServeUdpAsync()
    {
        while (true)
            _ = ReplyAsync(await _udp.ReceiveAsync(_stop.Token));
    }

    private async Task ReplyAsync(UdpReceiveResult packet)
    {
        var latency = Latency();
        if (Answer(packet.Buffer, overTcp: false) is not { } reply)
            return;
        await latency;
        await _udp.SendAsync(reply, packet.RemoteEndPoint, _stop.Token);
    }

    private async Task ServeTcpAsync()
    {
        while (true)
            _ = TalkAsync(await _tcp.AcceptTcpClientAsync(_stop.Token));
    }

    private async Task TalkAsync(TcpClient client)
    {
        using var stream = new NetworkStream(client.Client, ownsSocket: true);
        var length = new byte[2];
        while (await stream.ReadAtLeastAsync(length, 2, throwOnEndOfStream: false, _stop.Token) == 2)
        {
            var query = new byte[BinaryPrimitives.ReadUInt16BigEndian(length)];
            await stream.ReadExactlyAsync(query, _stop.Token);
            if (Answer(query, overTcp: true) is not { } reply)
                return;
            await stream.WriteAsync((byte[])[.. DnsWire.Short(reply.Length), .. reply], _stop.Token);
        }
    }
}
