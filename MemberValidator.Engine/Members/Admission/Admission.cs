using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Members;

/// <summary>
/// The steps by which any member becomes active, whether by a form, an import, a confirmation, a plain save or a revival: load the
/// facts, judge, lock, and judge again what another writer could have overturned.
/// </summary>
[Scoped]
internal sealed class Admission(IRecordValidator validator, VerdictService verdicts, TimeProvider clock)
{
    private const int SmallBatch = 20;

    /// <summary>Loads the facts for the candidates that are still in the running, in one query.</summary>
    public async Task LoadFactsAsync(DbContext db, MemberBatch batch, CancellationToken cancellationToken)
    {
        string[] emails = [.. batch.AcceptedEmails];
        batch.BarsVersion = emails.Length > SmallBatch ? await db.BarsVersionAsync(cancellationToken) : null;
        batch.Facts = await FactQuery.LoadAsync(db, batch.Intake.ClientId, emails, batch.Unsaved, cancellationToken);

        // A dry run later adds the members of its earlier batches to the count, though it never wrote them. So it always needs the true
        // count.
        var joining = batch.Intake.Mode == IntakeMode.DryRun ? int.MaxValue : emails.Length;
        await db.CountIfNearLimitAsync(batch.Facts, joining, cancellationToken);
        foreach (var candidate in batch.Accepted)
            candidate.SetFacts(batch.Facts, verdicts);
    }

    public async ValueTask JudgeAsync(DbContext db, Candidate candidate, IReadOnlySet<string>? only, CancellationToken cancellationToken)
    {
        // A member that comes back is held to the limit of the channel that it first came by.
        var contexts = only == RuleNames.Standing ? candidate.Member.Channel.RuleContexts() : candidate.Intake.RuleContexts;
        var request = new ValidationRequest { Contexts = contexts, State = candidate, Only = only, Database = db };
        candidate.Errors = candidate.Intake.Mode == IntakeMode.Override
            ? validator.NewErrors(candidate.Member)
            : await validator.ValidateAsync(candidate.Member, request, cancellationToken);
        if (!candidate.IsRefused && only != RuleNames.Standing)
            StorageChecks.Check(candidate, candidate.Errors);
    }

    /// <summary>
    /// For a batch that was judged outside the transaction: takes its locks, and judges it again if its facts may be old.
    /// </summary>
    public async Task LockAndSettleAsync(DbContext db, MemberBatch batch, bool isRetry, CancellationToken cancellationToken)
    {
        var mayBeOld = isRetry;
        if (batch.Intake.Activates)
        {
            await LockAddressesAsync(db, [batch], cancellationToken);
            await db.LockRowsAsync<MemberBase>(
                batch.Accepted.Select(candidate => candidate.StoredId).OfType<long>(), cancellationToken);
            await LockClientsAsync(db, [batch], cancellationToken);
            mayBeOld = mayBeOld || !await StillHoldsAsync(db, batch, cancellationToken);
        }

        if (mayBeOld)
        {
            await LoadFactsAsync(db, batch, cancellationToken);
            await SettleAsync(db, batch, cancellationToken);
        }
    }

    /// <summary>Runs the rules that another writer could have overturned, and gives out the client's last places in order.</summary>
    public async Task SettleAsync(DbContext db, MemberBatch batch, CancellationToken cancellationToken)
    {
        foreach (var candidate in batch.Accepted)
        {
            if (candidate.Intake.Channel is not null)
                await JudgeAsync(db, candidate, RuleNames.Contested, cancellationToken);
            else if (candidate.IsRevived)
                await JudgeAsync(db, candidate, RuleNames.Standing, cancellationToken);
            if (!candidate.IsRefused && candidate.TakesAPlace)
                batch.Facts.ActiveMembers++;
        }
    }

    /// <summary>
    /// For members that are judged inside their transaction, and may be of several clients: a plain save's or a revival's. Their own
    /// rows are locked already. Outside a transaction it takes no lock. Only those that are revived are judged here.
    /// </summary>
    public async Task AdmitTrackedAsync(DbContext db, List<Candidate> candidates, CancellationToken cancellationToken)
    {
        var unsaved = UnsavedFacts.In(db, candidates);
        List<MemberBatch> batches =
            [.. candidates.GroupBy(candidate => candidate.Intake, (intake, own) =>
                new MemberBatch(intake, [.. own]) { Unsaved = unsaved })];
        var locks = db.IsInTransaction();
        if (locks)
            await LockAddressesAsync(db, batches, cancellationToken);
        await LoadAllAsync();
        if (locks && await LockClientsAsync(db, batches, cancellationToken))
            await LoadAllAsync();

        var repeats = new Repeats();
        foreach (var candidate in candidates)
        {
            repeats.Mark(candidate);
            repeats.Add(candidate);
        }

        foreach (var batch in batches)
            await SettleAsync(db, batch, cancellationToken);

        async Task LoadAllAsync()
        {
            foreach (var batch in batches)
                await LoadFactsAsync(db, batch, cancellationToken);
        }
    }

    /// <summary>Whether a large batch's judgement stands, by a query or two that are much cheaper than judging it again.</summary>
    private static async Task<bool> StillHoldsAsync(DbContext db, MemberBatch batch, CancellationToken cancellationToken)
    {
        if (batch.BarsVersion is not { } version || batch.Facts.Client is not { Exclusive: false } client
            || version != await db.BarsVersionAsync(cancellationToken))
        {
            return false;
        }

        if (client.MemberLimit is null)
            return true;
        var (now, joining) = (await FactQuery.LoadAsync(db, client.Id, [], batch.Unsaved, cancellationToken), batch.Accepted.Count());
        await db.CountIfNearLimitAsync(now, joining, cancellationToken);
        return now.Client == client && now.ActiveMembers + joining <= client.MemberLimit;
    }

    private static Task LockAddressesAsync(DbContext db, List<MemberBatch> batches, CancellationToken cancellationToken) =>
        batches.Exists(batch => batch.AlsoSuppresses)
            ? db.LockEveryAddressToBarAsync(cancellationToken)
            : db.LockAddressesToAdmitAsync(batches.SelectMany(batch => batch.AcceptedEmails), cancellationToken);

    /// <summary>Says whether it took a lock that guards a fact, which must then be read again.</summary>
    private async Task<bool> LockClientsAsync(DbContext db, List<MemberBatch> batches, CancellationToken cancellationToken)
    {
        var reserves = batches.Exists(batch => batch.Accepted.Any(candidate => candidate.Reserves));
        if (reserves)
            await db.LockReservationsAsync(cancellationToken);

        // Two imports for one client take turns too, or their overlapping inserts could deadlock.
        var limited = batches.FindAll(batch => batch.Facts.Client?.MemberLimit is not null && batch.Accepted.Any(each => each.TakesAPlace));
        var importing = batches.Where(batch => batch.Intake.Channel == MemberChannel.Import);
        await db.LockRowsAsync<ClientBase>(limited.Concat(importing).Select(batch => batch.Intake.ClientId), cancellationToken);
        foreach (var batch in limited.Where(batch => batch.Intake.ClientId > 0))
            await db.TallyIfDueAsync(batch.Facts, clock.GetUtcNow().UtcDateTime, cancellationToken);
        return reserves || limited.Count > 0;
    }
}
