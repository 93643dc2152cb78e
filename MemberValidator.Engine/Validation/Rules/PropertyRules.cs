namespace MemberValidator.Validation;

/// <summary>A chain of rules for properties. An option applies to the rule before it; ahead of the first rule, to them all.</summary>
public sealed partial class PropertyRules<T, TValue> : RuleOptionsBase<T, PropertyRules<T, TValue>>
    where T : class
{
    private readonly ValueSource<T, TValue>[] _sources;
    private readonly List<IRuleEdit> _edits;
    private readonly RuleSettings _chain;

    internal PropertyRules(ValueSource<T, TValue>[] sources, List<IRuleEdit> edits, RuleSettings? group)
        : base(new RuleSettings(group)) => (_sources, _edits, _chain) = (sources, edits, Settings);

    /// <summary>For the message about a mistake in the chain.</summary>
    private string PropertyNames => string.Join(" and ", _sources.Select(source => source.Property));

    /// <summary>Refuses, with this code, a value that fails the test.</summary>
    public PropertyRules<T, TValue> Must(Func<TValue, bool> test, string code = "invalid") =>
        Refuse(code, code, (_, value) => !test(value));

    private PropertyRules<T, TValue> Refuse(string kind, string code, Func<T, TValue, bool> refuses, params (string, object?)[] options) =>
        Add(kind, (value, context) =>
        {
            if (refuses((T)context.Record, value)) context.Fail(code);
        }, options);

    private PropertyRules<T, TValue> Add(string kind, Action<TValue, RuleContext> check, params (string Name, object? Value)[] options) =>
        AddForEach(kind, source => source.Check(check), options);

    private PropertyRules<T, TValue> AddForEach(
        string kind, Func<ValueSource<T, TValue>, RuleCheck> checkOf, (string Name, object? Value)[] options)
    {
        Settings = new RuleSettings(_chain);
        var given = options.Where(option => option.Value is not null).ToDictionary(option => option.Name, option => option.Value);
        foreach (var source in _sources)
        {
            var rule = new Rule($"{source.Property}.{kind}", kind, source.Property, checkOf(source)) { Options = given };
            _edits.Add(new Addition(rule, Settings));
        }

        return this;
    }
}
