namespace MemberValidator.Validation;

/// <summary>A rule as a listing shows it.</summary>
public sealed class RuleInfo
{
    private readonly Rule _rule;

    internal RuleInfo(Rule rule) => _rule = rule;

    public string Name => _rule.Name;

    /// <summary>"presence", "length" and so on; "custom" for a method.</summary>
    public string Kind => _rule.Kind;

    /// <summary>Null for a rule of the whole record.</summary>
    public string? Property => _rule.Property;

    /// <summary>What a built-in rule was given, such as <c>maximum</c>.</summary>
    public IReadOnlyDictionary<string, object?> Options => _rule.Options;

    public bool IsConditional => _rule.Conditions.Length > 0;

    public bool RunsOn(IReadOnlyList<string> contexts) => _rule.RunsOn(contexts);

    public override string ToString() => Name;
}
