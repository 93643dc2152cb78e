namespace MemberValidator.Validation;

/// <summary>What a <see cref="RuleSet{T}"/> is registered as: a singleton.</summary>
public interface IRuleSet
{
    Type Model { get; }

    internal IReadOnlyList<IRuleEdit> Edits();
}

/// <summary>
/// Rules for a model and its subclasses, or for every model with an interface. It is read once, so a rule that needs a scoped
/// service takes it from <see cref="RuleContext.Services"/>.
/// </summary>
public abstract class RuleSet<T> : IRuleSet
    where T : class
{
    Type IRuleSet.Model => typeof(T);

    IReadOnlyList<IRuleEdit> IRuleSet.Edits() => RuleBook<T>.Record(Define, parent: null);

    protected abstract void Define(RuleBook<T> rules);
}

internal sealed class InlineRuleSet<T>(Action<RuleBook<T>> define) : RuleSet<T>
    where T : class
{
    protected override void Define(RuleBook<T> rules) => define(rules);
}
