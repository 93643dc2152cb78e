namespace MemberValidator.Models;

/// <summary>What every one of the engine's models has. Times are UTC, and are set when the record is saved.</summary>
public abstract class EngineRecord
{
    public long Id { get; set; }

    public DateTime CreatedAt { get; set; }

    /// <summary>Sets the times that the host has not set itself.</summary>
    internal virtual void StampAsNew(DateTime now) => CreatedAt = CreatedAt == default ? now : CreatedAt;
}

/// <summary>A record that changes after it is made.</summary>
public abstract class EditableRecord : EngineRecord
{
    public DateTime UpdatedAt { get; set; }

    internal override void StampAsNew(DateTime now)
    {
        base.StampAsNew(now);
        UpdatedAt = UpdatedAt == default ? now : UpdatedAt;
    }
}
