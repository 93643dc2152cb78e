using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

/// <summary>
/// Asks the verifier for one run of the sweep, within the daily budget, and skipping addresses that another instance is checking.
/// </summary>
[Scoped]
internal sealed class SweepChecker(
    EngineDatabase database, VerdictService verdicts, SweepBudget budget, BatchInserter inserter, IOptions<VerifierOptions> options,
    TimeProvider clock)
{
    private const int RoundsInABatch = 8;

    /// <summary>The budget is spent or the verifier is down, so this run asks no more.</summary>
    public bool HasStopped { get; private set; }

    public static int BatchSize(VerifierOptions verifier) => verifier.Concurrency * RoundsInABatch;

    /// <summary>Long enough for a batch in which every call times out.</summary>
    public static TimeSpan LeaseTime(VerifierOptions verifier) => (verifier.Timeout * RoundsInABatch) + TimeSpan.FromMinutes(1);

    public static bool SaysVerifierIsDown(VerifierAnswer answer) =>
        answer == Outage.Paused || answer == Outage.KeyRefused || answer == Outage.RateLimited;

    /// <summary>
    /// Takes a batch off the queue, and returns the answers for those of its addresses that no other instance had leased.
    /// </summary>
    public async Task<IReadOnlyDictionary<string, VerifierAnswer>> CheckNextAsync(Queue<string> due, CancellationToken cancellationToken)
    {
        var wanted = Math.Min(due.Count, BatchSize(options.Value));
        var allowed = verdicts.IsPaid ? await budget.TakeAsync(wanted, cancellationToken) : wanted;
        string[] emails = [.. Enumerable.Range(0, allowed).Select(_ => due.Dequeue())];
        var paidBefore = verdicts.PaidCalls;
        var leased = allowed == 0 ? [] : await LeaseAsync(emails, cancellationToken);
        var answers = await verdicts.CheckAsync(leased, CheckMode.Normal, cancellationToken);
        if (verdicts.IsPaid)
            await budget.RefundAsync(allowed - (verdicts.PaidCalls - paidBefore), cancellationToken);

        HasStopped = allowed == 0 || answers.Values.Any(SaysVerifierIsDown);
        return answers;
    }

    // The lease is the address's RetryAt. An answer replaces it, and it runs out by itself if this process dies.
    private Task<List<string>> LeaseAsync(string[] emails, CancellationToken cancellationToken)
    {
        var db = database.Context;
        var rows = db.Query<EmailAddressBase>().IgnoreQueryFilters();
        var now = clock.GetUtcNow().UtcDateTime;
        var until = now + LeaseTime(options.Value);
        return db.InTransactionRetryingDuplicatesAsync(TakeAsync, cancellationToken);

        async Task<List<string>> TakeAsync()
        {
            var stored = await rows.Select(row => row.Address).WhereIn(db, email => email, emails).ToListAsync(cancellationToken);
            var leased = emails.Except(stored).Order(StringComparer.Ordinal).ToList();
            await inserter.InsertAsync(leased.ConvertAll(Placeholder), cancellationToken);
            foreach (var email in stored.Order(StringComparer.Ordinal))
            {
                var free = rows.Where(row => row.Address == email && (row.RetryAt == null || row.RetryAt <= now));
                if (await free.ExecuteUpdateAsync(set => set.SetProperty(row => row.RetryAt, until), cancellationToken) == 1)
                    leased.Add(email);
            }

            return leased;
        }

        EmailAddressBase Placeholder(string email)
        {
            var row = db.New<EmailAddressBase>();
            (row.Address, row.RetryAt) = (email, until);
            return row;
        }
    }
}
