using System.Net;
using System.Net.Sockets;
using DnsClient;
using DnsClient.Protocol;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Dns;

/// <param name="Records">The records of the type that was asked for.</param>
/// <param name="NoSuchName">The name does not exist at all.</param>
/// <param name="Failure">The unknown answer, if DNS could not tell.</param>
internal sealed record Resolution(IReadOnlyList<DnsResourceRecord> Records, bool NoSuchName = false, VerifierAnswer? Failure = null);

/// <summary>One DNS question, with aliases followed and DnsClient's many ways of failing made one.</summary>
[Singleton]
internal sealed class Resolver(IOptions<VerifierOptions> options)
{
    private const int MaxAliases = 8;

    // Lazy, so that an app that never asks DNS never reads the system's resolver settings.
    private readonly Lazy<LookupClient> _client = new(() => Connect(options.Value), LazyThreadSafetyMode.PublicationOnly);

    public async Task<Resolution> AskAsync(DnsString name, QueryType type, CancellationToken cancellationToken)
    {
        try
        {
            for (var aliases = 0; aliases <= MaxAliases; aliases++)
            {
                var reply = await _client.Value.QueryAsync(new DnsQuestion(name, type), cancellationToken);
                if (reply.Header.ResponseCode == DnsHeaderResponseCode.NotExistentDomain)
                    return new([], NoSuchName: true);
                if (reply.HasError)
                    return Failed(reply.Header.ResponseCode);

                var records = reply.Answers.Where(record => (int)record.RecordType == (int)type).ToList();
                if (records.Count > 0)
                    return new(records);
                if (reply.Answers.CnameRecords().LastOrDefault() is { } alias)
                    name = alias.CanonicalName;
                else
                    return IsDenial(reply) ? new([]) : new([], Failure: Outage.Unreadable);
            }

            return new([], Failure: new(Models.Verdict.Unknown, "alias_loop"));
        }
        catch (Exception error) // On a damaged reply, DnsClient does not always throw an exception of its own.
        {
            // DnsClient reports a cancellation as a time-out.
            cancellationToken.ThrowIfCancellationRequested();
            var timedOut = error is DnsResponseException { Code: DnsResponseCode.ConnectionTimeout };
            var unreachable = error.GetBaseException() is SocketException;
            return new([], Failure: timedOut ? Outage.Timeout : unreachable ? Outage.Unreachable : Outage.Unreadable);
        }
    }

    // A server that does not recurse answers with a referral, which says nothing about the name.
    private static bool IsDenial(IDnsQueryResponse reply) =>
        !reply.Header.ResultTruncated && (reply.Authorities.SoaRecords().Any() || !reply.Authorities.NsRecords().Any());

    // SERVFAIL is how a healthy resolver reports one broken domain, so it must not trip the breaker.
    private static Resolution Failed(DnsHeaderResponseCode code) => new([], Failure: code switch
    {
        DnsHeaderResponseCode.ServerFailure => new(Models.Verdict.Unknown, "servfail"),
        DnsHeaderResponseCode.Refused => Outage.Of("refused"),
        _ => Outage.Of($"rcode_{(int)code}"),
    });

    private static LookupClient Connect(VerifierOptions options)
    {
        var servers = options.Dns.Servers.Select(IPEndPoint.Parse)
            .Select(server => new IPEndPoint(server.Address, server.Port == 0 ? NameServer.DefaultPort : server.Port)).ToArray();
        var settings = servers.Length == 0 ? new LookupClientOptions() : new LookupClientOptions(servers);

        // A lost packet or a dead first server must leave time for another try.
        settings.Timeout = options.Timeout / (servers.Length == 1 ? 2 : 5);
        settings.Retries = 1;
        settings.UseRandomNameServer = false;
        settings.ContinueOnDnsError = false;
        settings.ContinueOnEmptyResponse = false;
        settings.UseCache = false;
        return new LookupClient(settings);
    }
}
