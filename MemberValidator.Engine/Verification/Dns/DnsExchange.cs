using System.Net.Sockets;
using DnsClient;
using DnsClient.Protocol;
using MemberValidator.Models;

namespace MemberValidator.Verification.Dns;

/// <param name="Records">The records of the type that was asked for.</param>
/// <param name="NoSuchName">The name does not exist at all.</param>
/// <param name="Failure">The unknown answer, if DNS could not tell.</param>
/// <param name="Alias">The name to ask about instead, if the server gave one and did not follow it.</param>
internal sealed record Resolution(
    IReadOnlyList<DnsResourceRecord> Records, bool NoSuchName = false, VerifierAnswer? Failure = null, DnsString? Alias = null);

/// <summary>One question to one server, with DnsClient's many ways of failing made one. It waits until it is cancelled.</summary>
[Singleton]
internal sealed class DnsExchange
{
    // DnsClient stops listening to a server when it moves to the next, so the retries and the deadline are not left to it.
    private readonly LookupClient _client = new(new LookupClientOptions
    {
        AutoResolveNameServers = false,
        Timeout = Timeout.InfiniteTimeSpan,
        Retries = 0,
        ContinueOnDnsError = false,
        ContinueOnEmptyResponse = false,
        UseCache = false,
    });

    /// <summary>Never throws. A cancelled question ends as a time-out.</summary>
    public async Task<Resolution> AskAsync(NameServer server, DnsQuestion question, CancellationToken cancellationToken)
    {
        try
        {
            return Read(await _client.QueryServerAsync([server], question, cancellationToken), question.QuestionType);
        }
        catch (Exception error) // On a damaged reply, DnsClient does not always throw an exception of its own.
        {
            if (cancellationToken.IsCancellationRequested)
                return Failed(Outage.Timeout);
            return Failed(error.GetBaseException() is SocketException ? Outage.Unreachable : Outage.Unreadable);
        }
    }

    private static Resolution Read(IDnsQueryResponse reply, QueryType type)
    {
        switch (reply.Header.ResponseCode)
        {
            case DnsHeaderResponseCode.NotExistentDomain:
                return new([], NoSuchName: true);

            // This is how a healthy resolver reports one broken domain, so it must not trip the breaker.
            case DnsHeaderResponseCode.ServerFailure:
                return Failed(new(Verdict.Unknown, "servfail"));
            case DnsHeaderResponseCode.Refused:
                return Failed(Outage.Of("refused"));
            case not DnsHeaderResponseCode.NoError and var code:
                return Failed(Outage.Of($"rcode_{(int)code}"));
        }

        var records = reply.Answers.Where(record => (int)record.RecordType == (int)type).ToList();
        if (records.Count > 0)
            return new(records);
        if (reply.Answers.CnameRecords().LastOrDefault() is { } alias)
            return new([], Alias: alias.CanonicalName);
        return IsDenial(reply) ? new([]) : Failed(Outage.Unreadable);
    }

    // A server that does not recurse answers with a referral, which says nothing about the name.
    private static bool IsDenial(IDnsQueryResponse reply) =>
        !reply.Header.ResultTruncated && (reply.Authorities.SoaRecords().Any() || !reply.Authorities.NsRecords().Any());

    private static Resolution Failed(VerifierAnswer failure) => new([], Failure: failure);
}
