namespace MemberValidator.Validation;

internal enum Timing
{
    Before,
    Around,
    After,
}

/// <summary>What a callback hangs on: a step of a save, or else an event of the host's own.</summary>
internal readonly record struct Hook(Lifecycle? Step, string? Event)
{
    public static implicit operator Hook(Lifecycle step) => new(step, null);

    public static Hook OfEvent(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(null, name);
    }
}

/// <summary>One callback. Its second argument does the write for an around callback, and nothing for the others.</summary>
internal sealed record Callback(Type Model, Timing Timing, Hook Hook, Func<TrackedChange, Func<Task>, Task> RunAsync);
