namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    public PropertyRules<T, TValue> With(IRule<TValue> rule) => Add(RuleClass.NameOf(rule.GetType()), rule.Validate);

    public PropertyRules<T, TValue> With(IAsyncRule<TValue> rule) =>
        AddForEach(RuleClass.NameOf(rule.GetType()), source => source.Check(rule.ValidateAsync), []);

    /// <summary>
    /// An <see cref="IRule{TValue}"/>, an <see cref="IAsyncRule{TValue}"/> or a FluentValidation validator of the value, made from
    /// the current scope's services and these arguments.
    /// </summary>
    public PropertyRules<T, TValue> With<TRule>(params object[] arguments)
        where TRule : class =>
        AddForEach(RuleClass.NameOf(typeof(TRule)), source => RuleClass.Check(typeof(TRule), arguments, source), []);
}
