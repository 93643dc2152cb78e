namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    public PropertyRules<T, TValue> With(IRule<TValue> rule) => Add(RuleClass.NameOf(rule.GetType()), rule.Validate);

    public PropertyRules<T, TValue> With(IAsyncRule<TValue> rule) =>
        Add(RuleClass.NameOf(rule.GetType()), _source.Check(rule.ValidateAsync), []);

    /// <summary>
    /// An <see cref="IRule{TValue}"/>, an <see cref="IAsyncRule{TValue}"/> or a FluentValidation validator of the value, made from
    /// the current scope's services and these arguments.
    /// </summary>
    public PropertyRules<T, TValue> With<TRule>(params object[] arguments)
        where TRule : class =>
        Add(RuleClass.NameOf(typeof(TRule)), RuleClass.Check(typeof(TRule), arguments, _source), []);
}
