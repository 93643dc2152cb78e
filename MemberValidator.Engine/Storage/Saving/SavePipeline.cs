using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>What happens about EF's write in every SaveChanges: validation, callbacks and timestamps.</summary>
[Scoped]
internal sealed class SavePipeline(SaveValidator validator, CallbackRunner callbacks, ICurrentActor currentActor)
{
    public static async Task<int> RunAsync(SaveState state, bool acceptsChanges, Func<Task<int>> write, CancellationToken cancellationToken)
    {
        Save.ThrowIfTooDeep(state.Depth);
        if (state.IsBeforeWrite)
        {
            throw new InvalidOperationException(
                "A rule or callback called SaveChanges before the write of the save that it is in. Just add or change the records: "
                + "they are saved with it.");
        }

        await using var scope = state.LeaseScope();
        var save = new Save(state, state.Options, write, scope.Services.GetRequiredService<TimeProvider>(), cancellationToken);
        return await state.WithAsync(default, () => scope.Services.GetRequiredService<SavePipeline>().SaveAsync(save, acceptsChanges));
    }

    private async Task<int> SaveAsync(Save save, bool acceptsChanges)
    {
        var (state, db) = (save.State, save.Database);
        var entries = db.ChangedRecords();
        var hasCallbacks = state.Outcomes.HasOneOffs || entries.Exists(entry => callbacks.HasCallbacks(entry.Entity.GetType()));
        if (hasCallbacks && !acceptsChanges)
            throw new NotSupportedException("Callbacks need EF to accept the changes that it wrote. Call SaveChanges() without false.");

        var takesLocks = !save.Options.SkipsValidation
            && entries.Exists(entry => !state.Validated.Contains(entry.Entity) && validator.NeedsTransaction(entry));
        try
        {
            return hasCallbacks || takesLocks
                ? await db.InTransactionAsync(() => AttemptAsync(save, db.ChangedRecords(), hasCallbacks), save.CancellationToken)
                : await AttemptAsync(save, entries, hasCallbacks);
        }
        catch (DbUpdateException exception) when (DuplicateKey.Caused(exception) && CanQueryAfterFailure(db))
        {
            // Another writer won a race, so a uniqueness rule can now name the clash.
            await validator.ValidateAsync(save, save.Track(db.ChangedRecords(), await currentActor.GetAsync()));
            throw;
        }
    }

    private async Task<int> AttemptAsync(Save save, List<EntityEntry> entries, bool hasCallbacks)
    {
        var state = save.State;
        state.IsBeforeWrite = true;
        state.Depth++;
        try
        {
            if (hasCallbacks)
                return await new ObservedSave(save, validator, callbacks, await currentActor.GetAsync()).RunAsync(entries);

            await validator.ValidateAsync(save, save.Track(entries, Actor.System));
            return await state.Gate.PassAsync(save.Database, () => save.WriteAsync(entries, []), save.CancellationToken);
        }
        finally
        {
            state.IsBeforeWrite = false;
            state.Depth--;
        }
    }

    // Without a savepoint to go back to, PostgreSQL refuses every later statement of the transaction.
    private static bool CanQueryAfterFailure(DbContext db) =>
        !db.IsInTransaction() || (db.Database.CurrentTransaction is not null && db.Database.AutoSavepointsEnabled);
}
