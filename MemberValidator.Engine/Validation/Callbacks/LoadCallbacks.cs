namespace MemberValidator.Validation;

/// <summary>An after-find or after-initialize callback.</summary>
internal sealed record LoadCallback(Type Model, bool OnlyWhenFound, Action<object> Run);

/// <summary>
/// Runs the callbacks for records that have just been read or made. They are the app's, and not a scope's as the others are, because
/// EF must be told of them before any context exists. EF makes records synchronously, so they are synchronous too.
/// </summary>
[Singleton]
internal sealed class LoadCallbacks(IEnumerable<LoadCallback> callbacks)
{
    // As in Rails, after-find comes before after-initialize.
    private readonly LoadCallback[] _callbacks = [.. callbacks.OrderByDescending(callback => callback.OnlyWhenFound)];

    public bool Any => _callbacks.Length > 0;

    public T Run<T>(T record, bool wasFound)
        where T : class
    {
        foreach (var callback in _callbacks)
        {
            if ((wasFound || !callback.OnlyWhenFound) && callback.Model.IsInstanceOfType(record))
                callback.Run(record);
        }

        return record;
    }
}
