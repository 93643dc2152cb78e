namespace MemberValidator.Validation;

internal enum Timing
{
    Before,
    Around,
    After,
}

/// <summary>One callback. Its second argument does the write for an around callback, and nothing for the others.</summary>
internal sealed record Callback(Type Model, Timing Timing, Lifecycle Step, Func<TrackedChange, Func<Task>, Task> RunAsync);
