namespace MemberValidator.Validation;

/// <summary>Feeds a property rule the values that it is to check.</summary>
internal abstract class ValueSource<T, TValue>(string? property)
{
    public string? Property => property;

    public abstract RuleCheck Check(Action<TValue, RuleContext> check);

    public abstract RuleCheck Check(Func<TValue, RuleContext, Task> check);
}

internal sealed class OneValue<T, TValue>(string? property, Func<T, TValue> read) : ValueSource<T, TValue>(property)
{
    public override RuleCheck Check(Action<TValue, RuleContext> check) => RuleCheck.Of<T>((record, context) =>
    {
        var value = read(record);
        if (context.Visit(value)) check(value, context);
    });

    public override RuleCheck Check(Func<TValue, RuleContext, Task> check) => RuleCheck.Of<T>((record, context) =>
    {
        var value = read(record);
        return context.Visit(value) ? check(value, context) : Task.CompletedTask;
    });
}

internal sealed class EachItem<T, TItem>(string? property, Func<T, IEnumerable<TItem>?> read) : ValueSource<T, TItem>(property)
{
    public override RuleCheck Check(Action<TItem, RuleContext> check) => RuleCheck.Of<T>((record, context) =>
    {
        foreach (var item in Items(record, context)) check(item, context);
    });

    public override RuleCheck Check(Func<TItem, RuleContext, Task> check) => RuleCheck.Of<T>(async (record, context) =>
    {
        foreach (var item in Items(record, context)) await check(item, context).ConfigureAwait(false);
    });

    private IEnumerable<TItem> Items(T record, RuleContext context) => (read(record) ?? []).Where(context.VisitItem);
}
