using System.Linq.Expressions;
using FluentValidation;

namespace MemberValidator.Validation;

// A validator class's rule is named after the class.
public sealed partial class RuleBook<T>
{
    public RuleOptions<T> ValidatesWith(IRule<T> rule) => Validate(RuleClass.NameOf(rule.GetType()), rule.Validate);

    public RuleOptions<T> ValidatesWith(IAsyncRule<T> rule) => Validate(RuleClass.NameOf(rule.GetType()), rule.ValidateAsync);

    public RuleOptions<T> ValidatesWith(IValidator<T> validator) => Validate(RuleClass.NameOf(validator.GetType()), Run(validator));

    /// <summary>
    /// An <see cref="IRule{T}"/>, an <see cref="IAsyncRule{T}"/> or a FluentValidation validator, made from the current scope's
    /// services and these arguments.
    /// </summary>
    public RuleOptions<T> ValidatesWith<TRule>(params object[] arguments)
        where TRule : class =>
        Add(RuleClass.NameOf(typeof(TRule)), RuleClass.Check(typeof(TRule), arguments, new OneValue<T, T>(null, record => record)));

    /// <summary>Any chain of FluentValidation's rules, as one named rule.</summary>
    public RuleOptions<T> Fluent<TValue>(string name, Expression<Func<T, TValue>> property, Action<IRuleBuilderInitial<T, TValue>> chain)
    {
        var validator = new InlineValidator<T> { RuleLevelCascadeMode = CascadeMode.Continue };
        chain(validator.RuleFor(property).Configure(rule => rule.PropertyName = PropertyPath.Of(property)));
        return Validate(name, property, Run(validator));
    }

    private static Func<T, RuleContext, Task> Run(IValidator<T> validator) =>
        (record, context) => FluentBridge.RunAsync(validator, record, null, context);
}
