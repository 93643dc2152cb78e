using System.Runtime.CompilerServices;

namespace MemberValidator.Validation;

/// <summary>Runs the callbacks of a scope's observers.</summary>
// Observers are resolved on first use, so that one can depend on a service that itself saves.
[Scoped]
internal sealed class CallbackRunner(IServiceProvider services)
{
    private static readonly Func<Task> Nothing = () => Task.CompletedTask;
    private readonly Dictionary<Type, Callback[]> _byModel = [];
    private List<Callback>? _all;

    public bool HasAny => (_all ??= Collect()).Count > 0;

    /// <summary>Whether a save of the model runs any. Those of the host's own events do not slow its saves.</summary>
    public bool HasCallbacks(Type model) => Array.Exists(Of(model), callback => callback.Hook.Step is not null);

    /// <summary>Runs one step's before or after callbacks, up to the first that halts.</summary>
    public async Task RunAsync(Timing timing, Hook step, TrackedChange change)
    {
        foreach (var callback in Matching(timing, step, change))
        {
            if (change.IsHalted)
                return;
            await callback.RunAsync(change, Nothing);
        }
    }

    /// <summary>One call for each callback of a commit or a rollback, so that the caller can carry on past one that throws.</summary>
    public IEnumerable<Func<Task>> EachAfter(Lifecycle step, TrackedChange change) =>
        Matching(Timing.After, step, change).Select(callback => (Func<Task>)(() => callback.RunAsync(change, Nothing)));

    /// <summary>
    /// Nests every record's around callbacks about the one write that they share. After one halts, the other records' still run, with
    /// no write inside them, so that an import learns of all its halted rows in one attempt.
    /// </summary>
    public Task AroundAsync(List<TrackedChange> changes, Func<TrackedChange, Hook> stepOf, Func<Task> write, Action throwIfHalted)
    {
        var layers = changes
            .SelectMany(change => Matching(Timing.Around, stepOf(change), change), (change, callback) => (callback, change))
            .ToList();
        return EnterAsync(0);

        async Task EnterAsync(int depth)
        {
            // An import nests thousands of callbacks, so go on from a new stack when this one runs low.
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
                await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            if (depth == layers.Count)
            {
                throwIfHalted();
                await write();
                return;
            }

            var (callback, change) = layers[depth];
            Task? inner = null;
            if (!change.IsHalted)
                await callback.RunAsync(change, () => change.IsHalted ? inner ?? Task.CompletedTask : Enter());
            if (inner is null && !change.IsHalted)
                change.Halt(null);
            await Enter(); // A callback cannot hide a failed write by catching it.

            Task Enter() => inner ??= WithShortTraceAsync(EnterAsync(depth + 1));
        }
    }

    // Each layer would copy a refusal's whole stack trace to add its own lines, which takes seconds for thousands of them.
    private static async Task WithShortTraceAsync(Task inner)
    {
        await inner.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (inner.Exception?.InnerException is RecordInvalidException refused)
            throw refused;
        await inner;
    }

    private IEnumerable<Callback> Matching(Timing timing, Hook step, TrackedChange change) =>
        Of(change.Record.GetType()).Where(callback => callback.Timing == timing && callback.Hook == step);

    private Callback[] Of(Type model)
    {
        if (!_byModel.TryGetValue(model, out var callbacks))
            _byModel[model] = callbacks = [.. (_all ??= Collect()).Where(callback => model.IsAssignableTo(callback.Model))];
        return callbacks;
    }

    private List<Callback> Collect()
    {
        var book = new CallbackBook();
        foreach (var observer in services.GetServices<Observer>())
            observer.DefineIn(book);
        return book.Callbacks;
    }
}
