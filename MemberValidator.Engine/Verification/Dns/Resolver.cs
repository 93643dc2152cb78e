using DnsClient;
using MemberValidator.Models;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Dns;

/// <summary>Answers one DNS question from whichever server can, and follows aliases. The caller's token is the deadline.</summary>
[Singleton]
internal sealed class Resolver(NameServers servers, DnsExchange exchange, IOptions<VerifierOptions> options, TimeProvider time)
{
    private const int MaxAliases = 8;

    public async Task<Resolution> AskAsync(DnsString name, QueryType type, CancellationToken cancellationToken)
    {
        for (var aliases = 0; aliases <= MaxAliases; aliases++)
        {
            var resolution = await AskInTurnAsync(new DnsQuestion(name, type), cancellationToken);
            if (resolution.Alias is null)
                return resolution;
            name = resolution.Alias;
        }

        return new([], Failure: new(Verdict.Unknown, "alias_loop"));
    }

    /// <summary>
    /// A server that fails is dropped for the next at once (RFC 1034, section 5.3.3). One that is silent may only be slow, so the
    /// next is asked beside it. Each is asked twice at most, in case a packet was lost.
    /// </summary>
    private async Task<Resolution> AskInTurnAsync(DnsQuestion question, CancellationToken cancellationToken)
    {
        var all = servers.InOrder;
        var headStart = options.Value.Timeout / Math.Max(5, (2 * all.Count) + 1);
        List<NameServer> turns = [.. all, .. all];
        var awaited = new Dictionary<Task, NameServer>();
        VerifierAnswer? failure = null;
        using var settled = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            while (turns.Count > 0 || awaited.Count > 0)
            {
                var nextTurn = Task.Delay(turns.Count > 1 ? headStart : Timeout.InfiniteTimeSpan, time, settled.Token);
                if (turns is [var next, ..])
                {
                    turns.RemoveAt(0);
                    awaited[exchange.AskAsync(next, question, settled.Token)] = next;
                }

                var first = await Task.WhenAny([.. awaited.Keys, nextTurn]);
                cancellationToken.ThrowIfCancellationRequested();
                if (!awaited.Remove(first, out var server))
                    continue;

                var resolution = await (Task<Resolution>)first;
                if (resolution.Failure is null)
                {
                    servers.Prefer(server);
                    return resolution;
                }

                // One server may say that the domain is broken while another is itself down. The first is kept, so that this does not
                // count as an outage.
                failure = failure?.IsOutage() == false ? failure : resolution.Failure;
                turns.RemoveAll(server.Equals);
                awaited = awaited.Where(pair => !pair.Value.Equals(server)).ToDictionary();
            }

            return new([], Failure: failure ?? Outage.Unreachable);
        }
        finally
        {
            settled.Cancel();
        }
    }
}
