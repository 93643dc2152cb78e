using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation.Scanned;

internal sealed class ShopObserver(List<string> log) : Observer
{
    protected override void Define(CallbackBook callbacks)
    {
        callbacks.For<Order>().After(Lifecycle.Create, change => log.Add($"order {change.Record.Code}"));
        callbacks.For<Line>().After(Lifecycle.Create, change => log.Add($"line {change.Record.Name}"));
    }
}

internal sealed class OrderCallbacks(List<string> log) : Callbacks<Order>
{
    protected override void Define(CallbackBook<Order> callbacks) =>
        callbacks.Before(Lifecycle.Save, change => log.Add($"before {change.Record.Code}"));
}
