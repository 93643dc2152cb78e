namespace MemberValidator.Validation;

/// <summary>Collects an observer's callbacks. They run in the order that they were added.</summary>
public sealed class CallbackBook
{
    internal CallbackBook()
    {
    }

    internal List<Callback> Callbacks { get; } = [];

    public CallbackBook<T> For<T>()
        where T : class => new(Callbacks);
}

/// <summary>Collects the callbacks of one model. Each takes an optional condition, <c>when</c>.</summary>
public sealed partial class CallbackBook<T>
    where T : class
{
    private readonly List<Callback> _callbacks;

    internal CallbackBook(List<Callback> callbacks) => _callbacks = callbacks;

    public CallbackBook<T> Before(Lifecycle step, Action<RecordChange<T>> callback) => Before(step, null, callback);

    public CallbackBook<T> Before(Lifecycle step, Func<RecordChange<T>, Task> callback) => Before(step, null, callback);

    public CallbackBook<T> Before(Lifecycle step, Func<RecordChange<T>, bool>? when, Action<RecordChange<T>> callback) =>
        Before(step, when, AsTask(callback));

    public CallbackBook<T> Before(Lifecycle step, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Task> callback) =>
        Add(Timing.Before, step, when, (change, _) => callback(change));

    public CallbackBook<T> After(Lifecycle step, Action<RecordChange<T>> callback) => After(step, null, callback);

    public CallbackBook<T> After(Lifecycle step, Func<RecordChange<T>, Task> callback) => After(step, null, callback);

    public CallbackBook<T> After(Lifecycle step, Func<RecordChange<T>, bool>? when, Action<RecordChange<T>> callback) =>
        After(step, when, AsTask(callback));

    public CallbackBook<T> After(Lifecycle step, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Task> callback) =>
        Add(Timing.After, step, when, (change, _) => callback(change));

    /// <summary>The callback's second argument does the write. Returning without awaiting it halts the save.</summary>
    public CallbackBook<T> Around(Lifecycle step, Func<RecordChange<T>, Func<Task>, Task> callback) => Around(step, null, callback);

    public CallbackBook<T> Around(Lifecycle step, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Func<Task>, Task> callback) =>
        Add(Timing.Around, step, when, callback);

    private static Func<RecordChange<T>, Task> AsTask(Action<RecordChange<T>> callback) => change =>
    {
        callback(change);
        return Task.CompletedTask;
    };

    private CallbackBook<T> Add(
        Timing timing, Hook hook, Func<RecordChange<T>, bool>? when, Func<RecordChange<T>, Func<Task>, Task> callback)
    {
        var step = hook.Step;
        var afterOnly = step is Lifecycle.Commit or Lifecycle.Rollback;
        if ((afterOnly && timing != Timing.After) || (step == Lifecycle.Validation && timing == Timing.Around))
            throw new ArgumentException($"There is no {timing}({step}) callback. Use After({step}).");

        _callbacks.Add(new Callback(typeof(T), timing, hook, (tracked, proceed) =>
        {
            var change = new RecordChange<T>(tracked);
            return when?.Invoke(change) == false ? proceed() : callback(change, proceed);
        }));
        return this;
    }
}
