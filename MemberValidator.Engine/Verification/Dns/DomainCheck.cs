using DnsClient;
using DnsClient.Protocol;
using MemberValidator.Models;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Dns;

/// <summary>Finds whether a domain takes mail, by RFC 5321 section 5.1 and RFC 7505. It connects to no mail host.</summary>
[Singleton]
internal sealed class DomainCheck(Resolver resolver, IOptions<VerifierOptions> options, TimeProvider time)
{
    private const int MaxHosts = 10;

    public async Task<VerifierAnswer> RunAsync(string domain, CancellationToken cancellationToken)
    {
        if (Parse(domain) is not { } name)
            return new(Verdict.Undeliverable, "bad_domain");

        var mx = await resolver.AskAsync(name, QueryType.MX, cancellationToken);
        if (mx.Failure is { } failure)
            return failure;
        if (mx.NoSuchName)
            return new(Verdict.Undeliverable, "nxdomain");
        if (mx.Records.Count == 0)
            return await TryHostsAsync([name], "implicit_mx", "no_mail_host", cancellationToken);

        var hosts = mx.Records.MxRecords().OrderBy(record => record.Preference).Select(record => record.Exchange)
            .Where(host => host.Value != ".").DistinctBy(host => host.Value).Take(MaxHosts).ToList();
        return hosts.Count == 0
            ? new(Verdict.Undeliverable, "null_mx")
            : await TryHostsAsync(hosts, "mx", "no_usable_mx", cancellationToken);
    }

    private async Task<VerifierAnswer> TryHostsAsync(
        List<DnsString> hosts, string found, string absent, CancellationToken cancellationToken)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var tries = new List<Task<VerifierAnswer?>>();
        VerifierAnswer? failure = null;
        try
        {
            // The first host nearly always settles it. If it is slow the rest are asked beside it, so that it cannot use up the deadline.
            var headStart = Task.Delay(options.Value.Timeout / 5, time, enough.Token);
            tries.Add(TryHostAsync(hosts[0], found, enough.Token));
            await Task.WhenAny(tries[0], headStart);
            if (!tries[0].IsCompleted || await tries[0] is not { Verdict: Verdict.Risky })
                tries.AddRange(hosts.Skip(1).Select(host => TryHostAsync(host, found, enough.Token)));

            await foreach (var done in Task.WhenEach(tries))
            {
                var answer = await done;
                if (answer?.Verdict == Verdict.Risky)
                    return answer;
                failure ??= answer;
            }

            return failure ?? new(Verdict.Undeliverable, absent);
        }
        finally
        {
            await enough.CancelAsync();
        }
    }

    /// <summary>Risky if the host has a usable address, unknown if DNS could not tell, and null if it has none.</summary>
    private async Task<VerifierAnswer?> TryHostAsync(DnsString host, string found, CancellationToken cancellationToken)
    {
        var anyAddress = options.Value.Dns.AllowPrivateHosts;
        if (MailHosts.IsLocalhost(host.Value))
            return anyAddress ? new(Verdict.Risky, found) : null;

        VerifierAnswer? failure = null;
        foreach (var type in new[] { QueryType.A, QueryType.AAAA })
        {
            var reply = await resolver.AskAsync(host, type, cancellationToken);
            if (reply.Records.OfType<AddressRecord>().Any(record => anyAddress || MailHosts.IsPublic(record.Address)))
                return new(Verdict.Risky, found);
            if (reply.NoSuchName)
                break;
            failure ??= reply.Failure;
        }

        return failure;
    }

    private static DnsString? Parse(string domain)
    {
        // Given an empty label, DnsClient would ask about the part before it.
        if (domain.Split('.').Contains(""))
            return null;
        try
        {
            return DnsString.Parse(domain);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
