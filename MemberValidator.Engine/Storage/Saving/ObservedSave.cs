using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>One attempt at a save with callbacks or a participant. Callbacks nest as in Rails: save, then the record's step.</summary>
internal sealed class ObservedSave(Save save, SaveValidator validator, CallbackRunner callbacks, ISaveParticipant participant, Actor actor)
{
    private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> _final = new(ReferenceEqualityComparer.Instance);
    private readonly List<TrackedChange> _observed = [];
    private int _written;

    public async Task<int> RunAsync(List<EntityEntry> entries)
    {
        await EnterAsync(entries, round: 0);
        if (save.AcceptsChanges && save.Database.ChangeTracker.HasChanges())
            await save.State.WithAsync(save.Options, () => save.Database.SaveChangesAsync(save.CancellationToken));
        return _written;
    }

    private async Task EnterAsync(List<EntityEntry> entries, int round)
    {
        Save.ThrowIfTooDeep(round);
        await participant.BeforeRulesAsync(save.Database, entries, save.CancellationToken);
        var changes = save.Track(entries, actor);
        var observed = changes.FindAll(change => callbacks.HasCallbacks(change.Record.GetType()));
        if (observed.Count > 0)
            save.ThrowUnlessItAcceptsChanges();
        _seen.UnionWith(changes.Select(change => change.Record));
        _observed.AddRange(observed);
        OwnedEntries.Attach(entries, observed);

        await validator.ValidateAsync(save, changes);
        await StepAsync(
            observed.FindAll(change => change.Kind != ChangeKind.Delete),
            _ => Lifecycle.Save,
            () => StepAsync(observed, change => change.OwnStep, () => WriteAsync(round)));
    }

    private async Task StepAsync(List<TrackedChange> changes, Func<TrackedChange, Hook> stepOf, Func<Task> inner)
    {
        foreach (var change in changes) await callbacks.RunAsync(Timing.Before, stepOf(change), change);
        ThrowIfHalted();
        await callbacks.AroundAsync(changes, stepOf, inner, ThrowIfHalted);
        ThrowIfHalted();
        foreach (var change in changes) await callbacks.RunAsync(Timing.After, stepOf(change), change);
        ThrowIfHalted();

        void ThrowIfHalted() => validator.ThrowIfRefused(save.State, changes);
    }

    /// <summary>Records that callbacks have added or changed get their own rules and callbacks first, inside the others'.</summary>
    private async Task WriteAsync(int round)
    {
        var entries = save.Database.ChangedRecords();
        if (entries.TrueForAll(entry => _seen.Contains(entry.Entity))
            && entries.FindAll(entry => _final.Add(entry.Entity) && participant.IsConcernedWith(entry)) is [_, ..] final)
        {
            await participant.BeforeWriteAsync(save.Database, final, save.CancellationToken);
            entries = save.Database.ChangedRecords();
        }

        if (entries.FindAll(entry => !_seen.Contains(entry.Entity)) is [_, ..] fresh)
        {
            await EnterAsync(fresh, round + 1);
            return;
        }

        OwnedEntries.Attach(entries, _observed);
        _written = await save.WriteAsync(entries, _observed);
        save.State.Outcomes.HoldUntilCommit(_observed, _seen);
        save.State.EngineEdits.AfterWrite();
    }
}
