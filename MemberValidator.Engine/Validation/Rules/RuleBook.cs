using System.Linq.Expressions;

namespace MemberValidator.Validation;

/// <summary>Where a model's rules are written. They run in this order, after those that it inherits.</summary>
public sealed partial class RuleBook<T>
    where T : class
{
    private readonly List<IRuleEdit> _edits = [];
    private readonly RuleSettings? _group;

    private RuleBook(RuleSettings? group) => _group = group;

    /// <summary>Starts a chain of rules for a property. Each is named "Property.kind" unless it is given a name.</summary>
    public PropertyRules<T, TValue> Validates<TValue>(Expression<Func<T, TValue>> property) => new([ValueOf(property)], _edits, _group);

    /// <summary>Starts one chain for several properties. If their types differ, write <c>Validates&lt;object?&gt;</c>.</summary>
    public PropertyRules<T, TValue> Validates<TValue>(
        Expression<Func<T, TValue>> first, Expression<Func<T, TValue>> second, params Expression<Func<T, TValue>>[] others) =>
        new([ValueOf(first), ValueOf(second), .. others.Select(ValueOf)], _edits, _group);

    /// <summary>Starts a chain of rules for each item of a list. Errors are filed under "Property[index]".</summary>
    public PropertyRules<T, TItem> ValidatesEach<TItem>(Expression<Func<T, IEnumerable<TItem>?>> property) =>
        new([new EachItem<T, TItem>(PropertyPath.Of(property), PropertyPath.Reader(property))], _edits, _group);

    /// <summary>A method that checks the whole record.</summary>
    public RuleOptions<T> Validate(string name, Action<T, RuleContext> check) => Add(name, RuleCheck.Of(check));

    public RuleOptions<T> Validate(string name, Func<T, RuleContext, Task> check) => Add(name, RuleCheck.Of(check));

    /// <summary>A method that is listed under a property, and runs when that property is validated alone.</summary>
    public RuleOptions<T> Validate<TValue>(string name, Expression<Func<T, TValue>> property, Action<T, RuleContext> check) =>
        Add(name, RuleCheck.Of(check), property);

    public RuleOptions<T> Validate<TValue>(string name, Expression<Func<T, TValue>> property, Func<T, RuleContext, Task> check) =>
        Add(name, RuleCheck.Of(check), property);

    /// <summary>Rules that share the options which follow the call.</summary>
    public RuleOptions<T> Group(Action<RuleBook<T>> define)
    {
        var settings = new RuleSettings(_group);
        _edits.AddRange(Record(define, settings));
        return new(settings);
    }

    /// <summary>Takes away every rule of that name, everywhere or in one context.</summary>
    public void Remove(string name, string? on = null) => _edits.Add(new Replacement(name, on, _ => []));

    /// <summary>Takes away every rule so far, the inherited ones too. Those that are added after it run.</summary>
    public void Clear() => _edits.Add(new Clearing());

    /// <summary>Swaps a rule's check, everywhere or in one context. Its name, place, property, contexts and conditions stay.</summary>
    public void Replace(string name, Action<T, RuleContext> check, string? on = null) => Swap(name, RuleCheck.Of(check), on);

    public void Replace(string name, Func<T, RuleContext, Task> check, string? on = null) => Swap(name, RuleCheck.Of(check), on);

    /// <summary>Puts other rules in a rule's place. They take its name, and its contexts unless they name their own.</summary>
    public void Replace(string name, Action<RuleBook<T>> define, string? on = null)
    {
        var edits = Record(define, _group);
        _edits.Add(new Replacement(name, on, old => edits.Build(typeof(T)).Select(rule => rule.InPlaceOf(old[0]))));
    }

    internal static List<IRuleEdit> Record(Action<RuleBook<T>> define, RuleSettings? parent)
    {
        var book = new RuleBook<T>(parent);
        define(book);
        return book._edits;
    }

    private static OneValue<T, TValue> ValueOf<TValue>(Expression<Func<T, TValue>> property) =>
        new(PropertyPath.Of(property), PropertyPath.Reader(property));

    private void Swap(string name, RuleCheck check, string? on) =>
        _edits.Add(new Replacement(name, on, old => [old[0] with { Check = check, Kind = Addition.Custom, Options = Rule.NoOptions }]));

    private RuleOptions<T> Add<TValue>(string name, RuleCheck check, Expression<Func<T, TValue>> property)
    {
        var read = PropertyPath.Reader(property);
        return Add(name, check, PropertyPath.Of(property), record => read((T)record));
    }

    private RuleOptions<T> Add(string name, RuleCheck check, string? property = null, Func<object, object?>? read = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var settings = new RuleSettings(_group) { Name = name };
        _edits.Add(new Addition(new Rule(name, Addition.Custom, property, check) { Read = read }, settings));
        return new(settings);
    }
}
