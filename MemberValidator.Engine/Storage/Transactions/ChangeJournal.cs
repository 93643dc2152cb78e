using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>
/// Rolls the change tracker back along with a transaction. Unless it is told to keep the work, disposing of it leaves
/// pending what was pending at its start, and nothing else.
/// </summary>
internal sealed class ChangeJournal : IDisposable
{
    private readonly SaveState _state;
    private readonly ChangeJournal? _outer;
    private readonly HashSet<object> _pendingAtStart;
    private readonly List<Unsaved> _written = [];
    private readonly List<NavigationSnapshot> _added = [];
    private readonly List<Action> _undos = [];
    private readonly Action _restoreOneOffs;
    private readonly bool _hostDetectsChanges;
    private bool _kept;

    public ChangeJournal(SaveState state)
    {
        (_state, _outer) = (state, state.Journal);

        // The engine and callbacks edit records as plain objects, whatever the host chose for its own code.
        _hostDetectsChanges = state.Context.ChangeTracker.AutoDetectChangesEnabled;
        state.Context.ChangeTracker.AutoDetectChangesEnabled = true;
        _pendingAtStart = new(state.Context.PendingEntries().Select(entry => entry.Entity), ReferenceEqualityComparer.Instance);
        _restoreOneOffs = state.Outcomes.Checkpoint();
        state.Journal = this;
    }

    /// <summary>Notes how entries stand just before EF writes them and forgets.</summary>
    public void Remember(IEnumerable<EntityEntry> entries) => _written.AddRange(entries.Select(Unsaved.Of));

    /// <summary>Notes what a new record holds, before EF links it to others.</summary>
    public void RememberAdded(EntityEntry entry) => _added.Add(new NavigationSnapshot(entry));

    /// <summary>For an edit to a record that is pending already, which a rollback would otherwise leave in it.</summary>
    public void OnUndo(Action undo) => _undos.Add(undo);

    public void Keep()
    {
        _kept = true;
        _outer?._written.AddRange(_written);
        _outer?._added.AddRange(_added);
        _outer?._undos.AddRange(_undos);
    }

    public void Dispose()
    {
        _state.Journal = _outer;
        if (!_kept)
            Undo();
        _state.Context.ChangeTracker.AutoDetectChangesEnabled = _hostDetectsChanges;
    }

    private void Undo()
    {
        _restoreOneOffs();
        for (var index = _written.Count - 1; index >= 0; index--)
            _written[index].Restore();
        for (var index = _undos.Count - 1; index >= 0; index--)
            _undos[index]();
        _state.EngineEdits.Forget();
        foreach (var entry in _state.Context.PendingEntries().Where(entry => !_pendingAtStart.Contains(entry.Entity)))
            entry.Discard();
        for (var index = _added.Count - 1; index >= 0; index--)
            _added[index].Restore();
    }

    private sealed record Unsaved(EntityEntry Entry, EntityState State, (PropertyEntry Property, object? Value)[] Values)
    {
        // The values are a new record's temporary keys, or a changed record's old values.
        public static Unsaved Of(EntityEntry entry) => new(entry, entry.State, entry.State == EntityState.Added
            ? [.. entry.Properties.Where(each => each.IsTemporary && !each.Metadata.IsForeignKey())
                .Select(each => (each, each.CurrentValue))]
            : [.. entry.Properties.Where(each => each.IsModified).Select(each => (each, each.OriginalValue))]);

        public void Restore()
        {
            if (State == EntityState.Modified)
            {
                foreach (var (property, value) in Values)
                    (property.OriginalValue, property.IsModified) = (value, true);
            }
            else if (Entry.State != State)
            {
                Entry.State = State;
                foreach (var (property, value) in State == EntityState.Added ? Values : [])
                    ValidatingStateManager.SetTemporaryValue(property, value);
            }
        }
    }
}
