using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Validation;

/// <summary>One record on its way through a save.</summary>
internal sealed class TrackedChange(EntityEntry entry, ChangeKind kind, Actor actor, CancellationToken cancellationToken)
{
    private List<PropertyChange>? _written;

    public EntityEntry Entry => entry;

    public object Record => entry.Entity;

    public ChangeKind Kind => kind;

    public Actor Actor => actor;

    public CancellationToken CancellationToken => cancellationToken;

    public ValidationErrors? Errors { get; set; }

    /// <summary>What the record's rules are given as their state.</summary>
    public object? RuleState { get; set; }

    public bool IsHalted { get; private set; }

    public string? HaltMessage { get; private set; }

    public IReadOnlyList<PropertyChange> Changes => _written ?? PendingChanges();

    /// <summary>The step that lies inside <see cref="Lifecycle.Save"/>, or takes its place for a delete.</summary>
    public Lifecycle OwnStep => kind switch
    {
        ChangeKind.Create => Lifecycle.Create,
        ChangeKind.Update => Lifecycle.Update,
        _ => Lifecycle.Delete,
    };

    public void Halt(string? message) => (IsHalted, HaltMessage) = (true, message);

    /// <summary>Keeps the old values, which EF forgets once it has written.</summary>
    public void RememberChanges() => _written = PendingChanges();

    /// <summary>Takes in the keys and defaults that the database made.</summary>
    public void RememberGeneratedValues()
    {
        if (kind == ChangeKind.Create)
            _written = PendingChanges();
        else if (kind == ChangeKind.Update)
            _written = _written?.ConvertAll(change => change with { NewValue = entry.Property(change.Property).CurrentValue });
    }

    private List<PropertyChange> PendingChanges()
    {
        var changes = new List<PropertyChange>();
        foreach (var property in entry.Properties)
        {
            var before = kind == ChangeKind.Create ? null : property.OriginalValue;
            var after = kind == ChangeKind.Delete ? null : property.CurrentValue;
            var same = before is null || after is null ? before == after : property.Metadata.GetValueComparer().Equals(before, after);
            if (!same)
                changes.Add(new PropertyChange(property.Metadata.Name, before, after));
        }

        return changes;
    }
}
