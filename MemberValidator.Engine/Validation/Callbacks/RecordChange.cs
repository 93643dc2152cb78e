namespace MemberValidator.Validation;

/// <summary>One property's old and new values. A new record has no old values, and a deleted one no new values.</summary>
public sealed record PropertyChange(string Property, object? OldValue, object? NewValue);

/// <summary>What a callback is told: the record, what is happening to it, and who is acting.</summary>
public sealed class RecordChange<T>
    where T : class
{
    private readonly TrackedChange _tracked;

    internal RecordChange(TrackedChange tracked) => _tracked = tracked;

    public T Record => (T)_tracked.Record;

    public ChangeKind Kind => _tracked.Kind;

    /// <summary>Before the write, what is about to change; after it, what did.</summary>
    public IReadOnlyList<PropertyChange> Changes => _tracked.Changes;

    public Actor Actor => _tracked.Actor;

    /// <summary>The saving context. Before the commit, whatever a callback adds to it is saved in the same transaction.</summary>
    public DbContext Database => _tracked.Entry.Context;

    /// <summary>What validation found; null before it has run.</summary>
    public ValidationErrors? Errors => _tracked.Errors;

    public CancellationToken CancellationToken => _tracked.CancellationToken;

    public bool Changed(string property) => Changes.Any(change => change.Property == property);

    /// <summary>Stops the save and undoes what it wrote. The record gets a base error with the code <c>halted</c>.</summary>
    public void Halt(string? message = null) => _tracked.Halt(message);
}
