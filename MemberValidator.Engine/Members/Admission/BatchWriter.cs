using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>The pipeline's write step: one transaction, in which whoever loses a race gets the ordinary refusal.</summary>
[Scoped]
internal sealed class BatchWriter(
    EngineDatabase database, Admission admission, OutcomeTally outcomes, RefusalQueue refusals, CallbackRunner callbacks)
{
    /// <param name="batch">What <see cref="MemberPipeline.CheckAsync"/> returned. Its losers are refused by the time this returns.</param>
    /// <param name="write">
    /// Stores <see cref="MemberBatch.Accepted"/> and whatever belongs with them. It may be run more than once; the database and the
    /// change tracker are rolled back in between. Only an import has it run when nothing is accepted.
    /// </param>
    public async Task WriteAsync(MemberBatch batch, Func<Task> write, CancellationToken cancellationToken)
    {
        var db = database.Context;
        var isRetry = false;
        while (HasWork(batch))
        {
            try
            {
                await db.InTransactionRetryingDuplicatesAsync(AttemptAsync, cancellationToken);
                break;
            }
            catch (RecordInvalidException) when (RefuseHalted(batch, SaveState.Of(db)))
            {
            }
        }

        outcomes.Record(batch);
        refusals.Add(batch);

        async Task<bool> AttemptAsync()
        {
            (var followsAnother, isRetry) = (isRetry, true);
            await admission.LockAndSettleAsync(db, batch, followsAnother, cancellationToken);
            if (HasWork(batch))
                await WithoutSpareSavepointsAsync(db, write);
            return true;
        }
    }

    // A failed write rolls our whole transaction back, so EF's savepoint about each save would only cost a round trip.
    // A host's callback may catch the failure of a save of its own, and then needs it.
    private async Task WithoutSpareSavepointsAsync(DbContext db, Func<Task> write)
    {
        var hostsChoice = db.Database.AutoSavepointsEnabled;
        db.Database.AutoSavepointsEnabled = hostsChoice && callbacks.HasAny;
        try
        {
            await write();
        }
        finally
        {
            db.Database.AutoSavepointsEnabled = hostsChoice;
        }
    }

    private static bool HasWork(MemberBatch batch) => batch.Intake.Channel == MemberChannel.Import || batch.Accepted.Any();

    /// <summary>A callback that halts one member refuses that one, and the rest of the batch goes on.</summary>
    private static bool RefuseHalted(MemberBatch batch, SaveState state)
    {
        var halts = state.Refusals.ToDictionary(
            refusal => refusal.Record, refusal => refusal.Errors, ReferenceEqualityComparer.Instance);
        var halted = batch.Accepted.Where(candidate => halts.ContainsKey(candidate.Adopted ?? candidate.Member)).ToList();
        foreach (var candidate in halted)
            candidate.Errors = halts[candidate.Adopted ?? candidate.Member];
        return halted.Count > 0;
    }
}
