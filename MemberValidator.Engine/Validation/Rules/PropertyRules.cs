namespace MemberValidator.Validation;

/// <summary>A chain of rules for one property. An option applies to the rule before it; ahead of the first rule, to them all.</summary>
public sealed partial class PropertyRules<T, TValue> : RuleOptionsBase<T, PropertyRules<T, TValue>>
    where T : class
{
    private readonly ValueSource<T, TValue> _source;
    private readonly List<IRuleEdit> _edits;
    private readonly RuleSettings _chain;

    internal PropertyRules(ValueSource<T, TValue> source, List<IRuleEdit> edits, RuleSettings? group)
        : base(new RuleSettings(group)) => (_source, _edits, _chain) = (source, edits, Settings);

    /// <summary>Refuses, with this code, a value that fails the test.</summary>
    public PropertyRules<T, TValue> Must(Func<TValue, bool> test, string code = "invalid") =>
        Refuse(code, code, (_, value) => !test(value));

    private PropertyRules<T, TValue> Refuse(string kind, string code, Func<T, TValue, bool> refuses, params (string, object?)[] options) =>
        Add(kind, (value, context) =>
        {
            if (refuses((T)context.Record, value)) context.Fail(code);
        }, options);

    private PropertyRules<T, TValue> Add(string kind, Action<TValue, RuleContext> check, params (string Name, object? Value)[] options) =>
        Add(kind, _source.Check(check), options);

    private PropertyRules<T, TValue> Add(string kind, RuleCheck check, (string Name, object? Value)[] options)
    {
        Settings = new RuleSettings(_chain);
        var rule = new Rule($"{_source.Property}.{kind}", kind, _source.Property, check)
        {
            Options = options.Where(option => option.Value is not null).ToDictionary(option => option.Name, option => option.Value),
        };
        _edits.Add(new Addition(rule, Settings));
        return this;
    }
}
