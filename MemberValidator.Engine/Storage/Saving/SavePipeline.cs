using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>What happens about EF's write in every SaveChanges: validation, callbacks and timestamps.</summary>
[Scoped]
internal sealed class SavePipeline(SaveValidator validator, CallbackRunner callbacks, ICurrentActor currentActor, TimeProvider clock)
{
    /// <summary>How many times callbacks may answer one change with another before the save gives up.</summary>
    private const int MaxDepth = 10;

    public static async Task<int> RunAsync(SaveState state, bool acceptsChanges, Func<Task<int>> write, CancellationToken cancellationToken)
    {
        ThrowIfTooDeep(state.Depth);
        await using var scope = state.LeaseScope();
        var save = new Save(state, write, acceptsChanges, cancellationToken);
        return await scope.Services.GetRequiredService<SavePipeline>().SaveAsync(save);
    }

    private async Task<int> SaveAsync(Save save)
    {
        var (state, db) = (save.State, save.State.Context);
        var entries = db.PendingEntries();
        var hasCallbacks = state.Outcomes.HasOneOffs || entries.Exists(entry => callbacks.HasCallbacks(entry.Entity.GetType()));
        if (hasCallbacks && !save.AcceptsChanges)
            throw new NotSupportedException("Callbacks need EF to accept the changes that it wrote. Call SaveChanges() without false.");

        var takesLocks = !state.SkipsValidation
            && entries.Exists(entry => !state.Validated.Contains(entry.Entity) && validator.NeedsTransaction(entry));
        try
        {
            return hasCallbacks || takesLocks
                ? await db.InTransactionAsync(() => WriteAsync(save, db.PendingEntries(), hasCallbacks), save.CancellationToken)
                : await WriteAsync(save, entries, hasCallbacks);
        }
        catch (DbUpdateException exception) when (DuplicateKey.Caused(exception) && CanQueryAfterFailure(db))
        {
            // Another writer won a race, so a uniqueness rule can now name the clash.
            var changes = Track(db.PendingEntries(), await currentActor.GetAsync(), save.CancellationToken);
            await validator.ValidateAsync(state, changes, save.CancellationToken);
            validator.ThrowIfRefused(state, changes);
            throw;
        }
    }

    private async Task<int> WriteAsync(Save save, List<EntityEntry> entries, bool hasCallbacks)
    {
        var (state, db) = (save.State, save.State.Context);
        if (!hasCallbacks)
        {
            var plain = Track(entries, Actor.System, save.CancellationToken);
            await validator.ValidateAsync(state, plain, save.CancellationToken);
            validator.ThrowIfRefused(state, plain);
            return await state.Gate.PassAsync(db, () => StampAndWriteAsync(save, entries), save.CancellationToken);
        }

        state.Depth++;
        try
        {
            return await WriteWithCallbacksAsync(save, await RunBeforeStepsAsync(save, entries));
        }
        finally
        {
            state.Depth--;
        }
    }

    /// <summary>Validates and runs the before callbacks, and does the same for whatever those add or change.</summary>
    private async Task<List<TrackedChange>> RunBeforeStepsAsync(Save save, List<EntityEntry> entries)
    {
        var actor = await currentActor.GetAsync();
        var changes = new List<TrackedChange>();
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        for (var round = 0; entries.Count > 0; round++)
        {
            ThrowIfTooDeep(round);
            var fresh = Track(entries, actor, save.CancellationToken);
            await validator.ValidateAsync(save.State, fresh, save.CancellationToken);
            validator.ThrowIfRefused(save.State, fresh);
            foreach (var change in fresh)
            {
                if (change.Kind != ChangeKind.Delete)
                    await callbacks.RunAsync(Timing.Before, Lifecycle.Save, change);
                await callbacks.RunAsync(Timing.Before, change.OwnStep, change);
            }

            validator.ThrowIfRefused(save.State, fresh);
            changes.AddRange(fresh);
            seen.UnionWith(fresh.Select(change => change.Record));
            entries = save.State.Context.PendingEntries().FindAll(entry => !seen.Contains(entry.Entity));
        }

        return changes;
    }

    private async Task<int> WriteWithCallbacksAsync(Save save, List<TrackedChange> changes)
    {
        var (state, db) = (save.State, save.State.Context);
        var observed = changes.FindAll(change => callbacks.HasCallbacks(change.Record.GetType()));
        var written = 0;
        await callbacks.AroundAsync(observed, async () =>
        {
            validator.ThrowIfRefused(state, observed);
            written = await StampAndWriteAsync(save, db.PendingEntries(), observed);
            state.Outcomes.Await(observed);
        });
        validator.ThrowIfRefused(state, observed);

        foreach (var change in observed)
        {
            await callbacks.RunAsync(Timing.After, change.OwnStep, change);
            if (change.Kind != ChangeKind.Delete)
                await callbacks.RunAsync(Timing.After, Lifecycle.Save, change);
        }

        validator.ThrowIfRefused(state, observed);
        if (db.ChangeTracker.HasChanges())
            await db.SaveChangesAsync(save.CancellationToken);
        return written;
    }

    private async Task<int> StampAndWriteAsync(Save save, List<EntityEntry> entries, List<TrackedChange>? observed = null)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        entries.ForEach(entry => Stamp(entry, now));
        observed?.ForEach(change => change.RememberChanges());
        save.State.Journal?.Remember(entries);
        var written = await save.WriteAsync();
        observed?.ForEach(change => change.RememberGeneratedValues());
        return written;
    }

    private static void Stamp(EntityEntry entry, DateTime now)
    {
        if (entry is { State: EntityState.Added, Entity: EngineRecord record })
            record.StampAsNew(now);
        else if (entry is { State: EntityState.Modified, Entity: EditableRecord })
            entry.Property(nameof(EditableRecord.UpdatedAt)).CurrentValue = now;
    }

    private static List<TrackedChange> Track(List<EntityEntry> entries, Actor actor, CancellationToken cancellationToken) =>
        entries.ConvertAll(entry => new TrackedChange(entry, KindOf(entry), actor, cancellationToken));

    private static ChangeKind KindOf(EntityEntry entry) => entry.State switch
    {
        EntityState.Added => ChangeKind.Create,
        EntityState.Deleted => ChangeKind.Delete,
        _ => ChangeKind.Update,
    };

    // Without a savepoint to go back to, PostgreSQL refuses every later statement of the transaction.
    private static bool CanQueryAfterFailure(DbContext db) =>
        !db.IsInTransaction() || (db.Database.CurrentTransaction is not null && db.Database.AutoSavepointsEnabled);

    private static void ThrowIfTooDeep(int depth)
    {
        if (depth > MaxDepth)
            throw new InvalidOperationException($"Callbacks made further changes {MaxDepth} times in a row. Give one a condition that ends it.");
    }

    private sealed record Save(SaveState State, Func<Task<int>> WriteAsync, bool AcceptsChanges, CancellationToken CancellationToken);
}
