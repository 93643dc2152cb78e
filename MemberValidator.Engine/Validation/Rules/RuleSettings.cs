namespace MemberValidator.Validation;

/// <summary>The options written for a rule, a chain or a group. Conditions and contexts add up; for the rest the innermost wins.</summary>
internal sealed class RuleSettings(RuleSettings? parent)
{
    public string? Name { get; set; }

    public List<string> On { get; } = [];

    public List<Func<Rule, Rule>> Changes { get; } = [];

    public Rule ApplyTo(Rule rule)
    {
        rule = parent?.ApplyTo(rule) ?? rule;
        rule = rule with { Name = Name ?? rule.Name, On = On.Count == 0 ? rule.On : [.. rule.On, [.. On]] };
        return Changes.Aggregate(rule, (changed, change) => change(changed));
    }
}
