using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Validation;

/// <summary>One record on its way through a save, or through validation or a host's event, when it has no entry.</summary>
internal sealed class TrackedChange(object record, EntityEntry? entry, ChangeKind kind, Actor actor, CancellationToken cancellationToken)
{
    private List<ValueHistory>? _beforeWrite;
    private List<PropertyChange>? _written;

    public TrackedChange(EntityEntry entry, ChangeKind kind, Actor actor, CancellationToken cancellationToken)
        : this(entry.Entity, entry, kind, actor, cancellationToken)
    {
    }

    public EntityEntry Entry => entry ?? throw new InvalidOperationException(
        $"This {record.GetType().Name} is not being saved, so there is no saving context. Inject your DbContext instead.");

    public object Record => record;

    public ChangeKind Kind => kind;

    public Actor Actor => actor;

    public CancellationToken CancellationToken => cancellationToken;

    public ValidationErrors? Errors { get; set; }

    /// <summary>What the record's rules are given as their state.</summary>
    public object? RuleState { get; set; }

    public IEnumerable<OwnedPart> Parts { get; set; } = [];

    public bool IsHalted { get; private set; }

    public string? HaltMessage { get; private set; }

    public IReadOnlyList<PropertyChange> Changes => _written ?? ChangesIn(History());

    /// <summary>The step that lies inside <see cref="Lifecycle.Save"/>, or takes its place for a delete.</summary>
    public Lifecycle OwnStep => kind switch
    {
        ChangeKind.Create => Lifecycle.Create,
        ChangeKind.Update => Lifecycle.Update,
        _ => Lifecycle.Delete,
    };

    public void Halt(string? message) => (IsHalted, HaltMessage) = (true, message);

    /// <summary>The record's errors, with one for a halt.</summary>
    public ValidationErrors? Refusal(IRecordValidator validator)
    {
        if (IsHalted && !(Errors ??= validator.NewErrors(record)).OfKind(null, "halted"))
            Errors.AddToBase("halted", HaltMessage);
        return Errors;
    }

    /// <summary>Keeps the old values, which EF forgets once it has written.</summary>
    public void BeforeWrite() => _beforeWrite = [.. History()];

    /// <summary>Reads the new values, now that they include the keys and defaults that the database made.</summary>
    public void AfterWrite() => (_written, _beforeWrite) = (ChangesIn(_beforeWrite!), null);

    /// <summary>What this write and a later one of the same record come to together.</summary>
    public TrackedChange Then(TrackedChange later) =>
        new(later.Entry, kind == ChangeKind.Create && later.Kind == ChangeKind.Update ? kind : later.Kind, later.Actor, cancellationToken)
        {
            Errors = later.Errors,
            _written =
            [
                .. Changes.Concat(later.Changes)
                    .GroupBy(change => change.Property, (_, steps) => steps.First() with { NewValue = steps.Last().NewValue })
                    .Where(change => !Equals(change.OldValue, change.NewValue)),
            ],
        };

    private static List<PropertyChange> ChangesIn(IEnumerable<ValueHistory> history) =>
        [.. history.Select(value => value.AsChange()).OfType<PropertyChange>()];

    private IEnumerable<ValueHistory> History() => entry is null ? [] : ValueHistory.Of(entry, kind).Concat(ValueHistory.Of(Parts));
}
