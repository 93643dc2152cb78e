using System.Collections.Concurrent;

namespace MemberValidator.Validation;

/// <summary>Every model's rules, put together once from the sets that apply to it.</summary>
[Singleton]
internal sealed class RuleCatalog(IEnumerable<IRuleSet> sets, IModelConventions? conventions = null)
{
    private readonly ConcurrentDictionary<Type, ModelRules> _models = new();

    private readonly (Type Model, bool IsHosts, IReadOnlyList<IRuleEdit> Edits)[] _sets =
        [.. sets.Select(set => (set.Model, IsHosts(set), set.Edits()))];

    public IEnumerable<Type> ModelsWithSets => _sets.Select(set => set.Model).Distinct();

    public ModelRules For(Type model) => _models.GetOrAdd(model, static (type, catalog) => catalog.Build(type), this);

    private static bool IsHosts(IRuleSet set) => set.GetType() is var type
        && (type.Assembly != typeof(IRuleSet).Assembly
            || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(InlineRuleSet<>)));

    /// <summary>How many of the model's classes a set covers: the more, the more general it is.</summary>
    private static int Reach(Type target, Type? model) => target.IsAssignableFrom(model) ? 1 + Reach(target, model!.BaseType) : 0;

    private ModelRules Build(Type model)
    {
        // From the general to the particular, so that each set can change what it inherits.
        var edits = _sets
            .Where(set => set.Model.IsAssignableFrom(model))
            .OrderBy(set => set.IsHosts)
            .ThenByDescending(set => Reach(set.Model, model))
            .ThenBy(set => set.Model.IsInterface ? set.Model.GetInterfaces().Length : int.MaxValue)
            .SelectMany(set => set.Edits);
        return new([.. edits.Build(model, conventions?.ImpliedRulesOf(model)).OrderBy(rule => rule.IsImplied)]);
    }
}
