namespace MemberValidator.Validation;

/// <summary>Callbacks for any number of models. One is made for each scope, so its constructor can take scoped services.</summary>
public abstract class Observer
{
    protected abstract void Define(CallbackBook callbacks);

    internal void DefineIn(CallbackBook callbacks) => Define(callbacks);
}

/// <summary>Callbacks for one model, or for every model with the base class or interface <typeparamref name="T"/>.</summary>
public abstract class Callbacks<T> : Observer
    where T : class
{
    protected abstract void Define(CallbackBook<T> callbacks);

    protected sealed override void Define(CallbackBook callbacks) => Define(callbacks.For<T>());
}

internal sealed class InlineCallbacks<T>(Action<CallbackBook<T>> define) : Callbacks<T>
    where T : class
{
    protected override void Define(CallbackBook<T> callbacks) => define(callbacks);
}
