namespace OverridesSample.Overrides;

/// <summary>One change to one record. It has no foreign key, so that it outlives the record.</summary>
public sealed class AuditEntry
{
    public long Id { get; init; }

    public required string Model { get; init; }

    public required long RecordId { get; init; }

    /// <summary>Create, Update, Delete or Erase.</summary>
    public required string Event { get; init; }

    public required string Actor { get; init; }

    public required DateTimeOffset At { get; init; }

    /// <summary>Old and new values as JSON: <c>{"Status":["Active","Unsubscribed"]}</c>.</summary>
    public required string Changes { get; init; }
}
