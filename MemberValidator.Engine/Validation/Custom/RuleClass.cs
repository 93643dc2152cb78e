using FluentValidation;

namespace MemberValidator.Validation;

/// <summary>Turns a validator class into a check. It is made afresh for each run, so that it can take scoped services.</summary>
internal static class RuleClass
{
    public static string NameOf(Type rule) => rule.Name.Split('`')[0];

    public static RuleCheck Check<T, TValue>(Type rule, object[] arguments, ValueSource<T, TValue> source)
    {
        var factory = ActivatorUtilities.CreateFactory(rule, [.. arguments.Select(argument => argument.GetType())]);
        if (rule.IsAssignableTo(typeof(IRule<TValue>)))
            return source.Check((value, context) => ((IRule<TValue>)Create(context)).Validate(value, context));
        if (rule.IsAssignableTo(typeof(IAsyncRule<TValue>)))
            return source.Check((value, context) => ((IAsyncRule<TValue>)Create(context)).ValidateAsync(value, context));
        if (rule.IsAssignableTo(typeof(IValidator<TValue>)))
            return source.Check((value, run) => FluentBridge.RunAsync((IValidator<TValue>)Create(run), value, run.Property, run));

        var type = typeof(TValue).Name;
        throw new ArgumentException($"{rule.Name} must be an IRule<{type}>, an IAsyncRule<{type}> or an IValidator<{type}>.");

        object Create(RuleContext context) =>
            (arguments.Length == 0 ? context.Services.GetService(rule) : null) ?? factory(context.Services, arguments);
    }
}
