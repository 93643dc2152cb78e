using System.Net;
using DnsClient;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Dns;

/// <summary>The resolvers to ask: those in the settings, or else the system's.</summary>
[Singleton]
internal sealed class NameServers(IOptions<VerifierOptions> options, TimeProvider time)
{
    /// <summary>Test suites set this variable, so that a host with no stand-in fails instead of reaching the network.</summary>
    public const string ForbidSystemVariable = "MEMBERVALIDATOR_FORBID_SYSTEM_DNS";

    // After this the list is read again, since the system's can change, and a server that was down gets its place back.
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(1);

    private volatile Ranking? _ranking;

    /// <summary>The servers, the one to ask first at the front.</summary>
    public IReadOnlyList<NameServer> InOrder =>
        (_ranking is { } kept && time.GetElapsedTime(kept.ReadAt) < KeptFor ? kept : _ranking = new(Read(), time.GetTimestamp())).Servers;

    /// <summary>Moves a server that answered to the front, so that not every question waits for one that is down.</summary>
    public void Prefer(NameServer server)
    {
        if (_ranking is { } ranking && ranking.Servers.IndexOf(server) > 0)
            _ranking = ranking with { Servers = [server, .. ranking.Servers.Where(other => !other.Equals(server))] };
    }

    public void ThrowIfForbidden()
    {
        if (options.Value.Dns.Servers.Count == 0 && Environment.GetEnvironmentVariable(ForbidSystemVariable) is { Length: > 0 })
        {
            throw new InvalidOperationException(
                $"{ForbidSystemVariable} is set, so the verifier may not ask the system's resolver. "
                + "Set MemberValidator:Verifier:Provider to None, or MemberValidator:Verifier:Dns:Servers to a stand-in.");
        }
    }

    private List<NameServer> Read()
    {
        ThrowIfForbidden();
        return options.Value.Dns.Servers.Count == 0
            ? [.. NameServer.ResolveNameServers(skipIPv6SiteLocal: true, fallbackToGooglePublicDns: false).Distinct()]
            : [.. options.Value.Dns.Servers.Select(IPEndPoint.Parse)
                .Select(server => new NameServer(server.Address, server.Port == 0 ? NameServer.DefaultPort : server.Port)).Distinct()];
    }

    private sealed record Ranking(List<NameServer> Servers, long ReadAt);
}
