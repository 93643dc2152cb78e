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
    private readonly ConcurrentDictionary<string, string[][]> zone = new();
    private readonly CancellationTokenSource stop = new();
    private readonly TcpListener tcp;
    private readonly UdpClient udp;

    public DnsStandIn(params IEnumerable<string> lines)
    {
        Set(lines);
        while (udp is null)
        {
            tcp = new TcpListener(IPAddress.Loopback, 0);
            tcp.Start();
            try
            {
                udp = new UdpClient((IPEndPoint)tcp.LocalEndpoint);
            }
            catch (SocketException)
            {
                tcp.Dispose();
            }
        }

        Address = tcp.LocalEndpoint.ToString();
        _ = Task.Run(ServeUdpAsync);
        _ = Task.Run(ServeTcpAsync);
    }

    /// <summary>The value for MemberValidator:Verifier:Dns:Servers:0.</summary>
    public string Address { get; }

    /// <summary>Each question so far, such as "MX a.com".</summary>
    public ConcurrentQueue<string> Queries { get; } = new();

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
            zone[name.Key] = [.. name];
    }

    public void Dispose()
    {
        stop.Cancel();
        udp.Dispose();
        tcp.Dispose();
    }

    private byte[] Answer(byte[] query, bool overTcp) =>
        DnsWire.Reply(query, overTcp, name => zone.GetValueOrDefault(name), Queries.Enqueue);

    private async Task ServeUdpAsync()
    {
        while (true)
        {
            var packet = await udp.ReceiveAsync(stop.Token);
            if (Answer(packet.Buffer, overTcp: false) is { } reply)
                await udp.SendAsync(reply, packet.RemoteEndPoint, stop.Token);
        }
    }

    private async Task ServeTcpAsync()
    {
        while (true)
            _ = TalkAsync(await tcp.AcceptTcpClientAsync(stop.Token));
    }

    private async Task TalkAsync(TcpClient client)
    {
        using var stream = new NetworkStream(client.Client, ownsSocket: true);
        var length = new byte[2];
        while (await stream.ReadAtLeastAsync(length, 2, throwOnEndOfStream: false, stop.Token) == 2)
        {
            var query = new byte[BinaryPrimitives.ReadUInt16BigEndian(length)];
            await stream.ReadExactlyAsync(query, stop.Token);
            if (Answer(query, overTcp: true) is not { } reply)
                return;
            await stream.WriteAsync((byte[])[.. DnsWire.Short(reply.Length), .. reply], stop.Token);
        }
    }
}
