namespace MemberValidator.Validation;

/// <summary>One line of a rule set, recorded so that it can be played for each model that the set applies to.</summary>
internal interface IRuleEdit
{
    void Apply(List<Rule> rules, Type model);
}

internal sealed class Addition(Rule rule, RuleSettings settings) : IRuleEdit
{
    public const string Custom = "custom";

    public void Apply(List<Rule> rules, Type model) => rules.Add(settings.ApplyTo(rule));
}

internal sealed class Clearing : IRuleEdit
{
    public void Apply(List<Rule> rules, Type model) => rules.Clear();
}

internal sealed class Replacement(string name, string? context, Func<List<Rule>, IEnumerable<Rule>> replace) : IRuleEdit
{
    public void Apply(List<Rule> rules, Type model)
    {
        var old = rules.FindAll(IsNamed);
        if (old.Count == 0) throw UnknownName(rules, model);

        // Of several rules with one name, the one that belongs to this context is the one to stand in for.
        var replacements = replace([.. old.OrderBy(rule => context is not null && !rule.RunsOn([context]))])
            .Select(rule => rule with { Name = name, Names = [.. old.SelectMany(one => one.Names).Distinct()] });
        var position = rules.FindIndex(IsNamed);
        if (context is null)
        {
            rules.RemoveAll(IsNamed);
            rules.InsertRange(position, replacements);
            return;
        }

        for (var index = position; index < rules.Count; index++)
            if (IsNamed(rules[index])) rules[index] = rules[index] with { NotOn = [.. rules[index].NotOn, context] };
        rules.InsertRange(position, replacements.Select(rule => rule with { On = [.. rule.On, [context]] }));
    }

    private InvalidOperationException UnknownName(IEnumerable<Rule> rules, Type model) => new(
        $"{model.Name} has no rule named '{name}'. Its rules are: " +
        $"{string.Join(", ", rules.Select(rule => rule.Name).Distinct().DefaultIfEmpty("(none)"))}.");

    private bool IsNamed(Rule rule) => rule.Names.Contains(name);
}

internal static class RuleEdits
{
    public static List<Rule> Build(this IEnumerable<IRuleEdit> edits, Type model, IEnumerable<Rule>? inherited = null)
    {
        List<Rule> rules = [.. inherited ?? []];
        foreach (var edit in edits) edit.Apply(rules, model);
        return rules;
    }
}
