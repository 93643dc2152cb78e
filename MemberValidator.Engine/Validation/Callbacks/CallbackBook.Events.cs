namespace MemberValidator.Validation;

// Callbacks for the host's own events, which IRecordEvents runs.
public sealed partial class CallbackBook<T>
{
    public CallbackBook<T> Before(string eventName, Action<RecordChange<T>> callback) => Before(eventName, null, callback);

    public CallbackBook<T> Before(string eventName, Func<RecordChange<T>, Task> callback) => Before(eventName, null, callback);

    public CallbackBook<T> Before(string eventName, Func<RecordChange<T>, bool>? when, Action<RecordChange<T>> callback) =>
        Before(eventName, when, AsTask(callback));

    public CallbackBook<T> Before(string eventName, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Task> callback) =>
        Add(Timing.Before, Hook.OfEvent(eventName), when, (change, _) => callback(change));

    public CallbackBook<T> After(string eventName, Action<RecordChange<T>> callback) => After(eventName, null, callback);

    public CallbackBook<T> After(string eventName, Func<RecordChange<T>, Task> callback) => After(eventName, null, callback);

    public CallbackBook<T> After(string eventName, Func<RecordChange<T>, bool>? when, Action<RecordChange<T>> callback) =>
        After(eventName, when, AsTask(callback));

    public CallbackBook<T> After(string eventName, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Task> callback) =>
        Add(Timing.After, Hook.OfEvent(eventName), when, (change, _) => callback(change));

    /// <summary>The callback's second argument does the event's work. Returning without awaiting it halts the event.</summary>
    public CallbackBook<T> Around(string eventName, Func<RecordChange<T>, Func<Task>, Task> callback) => Around(eventName, null, callback);

    public CallbackBook<T> Around(string eventName, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Func<Task>, Task> callback) =>
        Add(Timing.Around, Hook.OfEvent(eventName), when, callback);
}
