using System.Collections.Concurrent;
using MemberValidator.Models;
using MemberValidator.Verification.Dns;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

/// <summary>Gets verdicts for the rest of the engine, and stores them so that nobody pays for one twice.</summary>
[Scoped]
internal sealed class VerdictService(
    IEmailVerifier verifier, VerifierGateway gateway, VerdictStore store, VerifierMetrics metrics, IOptions<VerifierOptions> options)
{
    private static readonly VerifierAnswer NotAsked = new(Verdict.Unknown);

    /// <summary>There is nobody to ask. A host's decorator around the None verifier is somebody.</summary>
    public bool IsOff => verifier is NoVerifier;

    public bool IsPaid => VerifierNames.IsPaid(verifier.Name);

    /// <summary>How many paid calls this scope has made.</summary>
    public int PaidCalls { get; private set; }

    /// <summary>Known, young enough, and from a verifier that can stand in for ours: a free one never does for a paid one.</summary>
    public bool IsFresh(StoredVerdict stored) =>
        stored.Verdict != Verdict.Unknown && stored.VerifiedAt > store.Cutoff
        && (VerifierNames.IsPaid(stored.Verifier) || stored.Verifier == verifier.Name || verifier.Name == VerifierNames.None);

    /// <summary>Counts addresses that an earlier call answered.</summary>
    public void Reused(int count) => metrics.Reused(verifier.Name, count);

    /// <summary>Answers for each of the addresses, given in their stored form. It opens no transaction while it waits.</summary>
    public async Task<IReadOnlyDictionary<string, VerifierAnswer>> CheckAsync(
        IReadOnlyList<string> emails, CheckMode mode, CancellationToken cancellationToken)
    {
        var answers = emails.Distinct().ToDictionary(email => email, _ => NotAsked);
        if (IsOff || answers.Count == 0)
            return answers;

        if (mode == CheckMode.Afresh)
        {
            foreach (var email in answers.Keys)
                gateway.Forget(email);
        }
        else if (IsPaid)
        {
            // Another app may have paid since the caller looked.
            Reused(await TakePaidVerdictsAsync(answers, NotAsked.Verdict, cancellationToken));
        }

        var open = answers.Where(pair => pair.Value.Verdict == Verdict.Unknown).Select(pair => pair.Key).ToList();
        foreach (var check in await AskAndStoreAsync(open, mode, cancellationToken))
            answers[check.Email] = check.Answer;

        // That a domain takes mail is no news of the mailbox, so it must not revive one that a vendor found dead.
        if (mode == CheckMode.Afresh && !IsPaid)
            await TakePaidVerdictsAsync(answers, Verdict.Risky, cancellationToken);
        return answers;
    }

    private async Task<int> TakePaidVerdictsAsync(Dictionary<string, VerifierAnswer> answers, Verdict weaker, CancellationToken token)
    {
        var rows = await store.LoadAsync([.. answers.Keys.Where(email => answers[email].Verdict == weaker)], token);
        var paid = rows.Where(pair => VerifierNames.IsPaid(pair.Value.Verifier) && IsFresh(StoredVerdict.Of(pair.Value))).ToList();
        foreach (var (email, row) in paid)
            answers[email] = new(row.Verdict, Suggestion: row.Suggestion);
        return paid.Count;
    }

    private async Task<IEnumerable<Check>> AskAndStoreAsync(List<string> emails, CheckMode mode, CancellationToken cancellationToken)
    {
        var checks = new ConcurrentQueue<Check>();
        var withheld = mode == CheckMode.DryRun && IsPaid;
        if (withheld && !options.Value.DnsFirst)
            return [];

        try
        {
            // One address of each domain goes first, so that the workers do not all wait on one look-up.
            await Parallel.ForEachAsync(
                emails.DistinctBy(DnsVerifier.DomainOf).Union(emails),
                new ParallelOptions { MaxDegreeOfParallelism = options.Value.Concurrency, CancellationToken = cancellationToken },
                async (email, token) =>
                    checks.Enqueue(await (withheld ? gateway.AskDnsAsync(email, token) : gateway.AskAsync(verifier, email, token))));
        }
        finally
        {
            // What was paid for is kept even if the caller has given up.
            if (mode != CheckMode.DryRun && (IsPaid || !cancellationToken.IsCancellationRequested))
                await StoreAsync([.. checks], IsPaid ? CancellationToken.None : cancellationToken);
        }

        return withheld ? checks.Where(check => check.Answer.Verdict == Verdict.Undeliverable) : checks;
    }

    private Task StoreAsync(List<Check> checks, CancellationToken cancellationToken)
    {
        var made = checks.Where(check => check.Answer != Outage.Paused).ToLookup(check => check.Claim());
        PaidCalls += made[true].Count(check => VerifierNames.IsPaid(check.Verifier));
        Reused(made[false].Count());
        return store.SaveAsync(checks, [.. made[true]], outranksPaid: IsPaid, cancellationToken);
    }
}
