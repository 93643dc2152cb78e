using System.Linq.Expressions;
using System.Reflection;
using MemberValidator.Addresses;

namespace MemberValidator.Validation;

/// <summary>Tests rules under any test framework. It blocks, so that a forgotten await cannot make a test pass.</summary>
public sealed class RuleTester
{
    private readonly RecordValidator _validator;

    /// <summary>Tests just these sets, with no app.</summary>
    public RuleTester(params IRuleSet[] sets)
        : this(new ServiceCollection().BuildServiceProvider(), sets)
    {
    }

    /// <summary>Tests these sets with services for their rules. With no sets, it tests the rules of the app whose scope this is.</summary>
    public RuleTester(IServiceProvider services, params IRuleSet[] sets)
    {
        var catalog = (sets.Length == 0 ? services.GetService<RuleCatalog>() : null) ?? new RuleCatalog(sets);
        foreach (var model in catalog.ModelsWithSets) catalog.For(model); // Throws for a set that names a rule which does not exist.
        _validator = new(catalog, services.GetService<ErrorText>() ?? BuiltInText(), services);
    }

    /// <summary>The contexts and so on that every run uses.</summary>
    public ValidationRequest Request { get; init; } = new();

    public ValidationErrors Validate(object record) => Wait(() => _validator.Decorated.ValidateAsync(record, Request).AsTask());

    /// <summary>Runs validators alone on a value. Their errors are filed under "Value".</summary>
    public ValidationErrors Run<TValue>(TValue value, Action<PropertyRules<object, TValue>> define) => Wait(async () =>
    {
        var context = new RuleContext(_validator.NewErrors(new object()), Request, _validator, CancellationToken.None);
        await context.CheckAsync("Value", value, define).ConfigureAwait(false);
        return context.Errors;
    });

    /// <summary>Throws unless the property, when given this value, gets an error with this code.</summary>
    public void AssertRefuses<T, TValue>(T record, Expression<Func<T, TValue>> property, TValue value, string code)
        where T : class
    {
        var codes = CodesWith(record, property, value);
        if (!codes.Contains(code)) throw Failure($"refuse {Quote(value)} as {code}", property, codes);
    }

    /// <summary>Throws if the property, when given this value, gets an error with this code, or any error if no code is given.</summary>
    public void AssertAllows<T, TValue>(T record, Expression<Func<T, TValue>> property, TValue value, string? code = null)
        where T : class
    {
        var codes = CodesWith(record, property, value);
        if (code is null ? codes.Count > 0 : codes.Contains(code)) throw Failure($"allow {Quote(value)}", property, codes);
    }

    private static ErrorText BuiltInText()
    {
        var sources = new MessageSources([MessageRegistration.Source<ValidationMessages>(), MessageRegistration.Source<AddressMessages>()]);
        return new(sources, new EngineText(sources));
    }

    // On the thread pool, since some test frameworks have a synchronisation context with one thread.
    private static ValidationErrors Wait(Func<Task<ValidationErrors>> run) => Task.Run(run).GetAwaiter().GetResult();

    private static string Quote(object? value) => value is null ? "null" : $"\"{Placeholders.Show(value)}\"";

    private static RuleAssertionException Failure(string expected, LambdaExpression property, List<string> codes) => new(
        $"Expected {property.Parameters[0].Type.Name}.{PropertyPath.Of(property)} to {expected}, but it got " +
        $"{string.Join(", ", codes.DefaultIfEmpty("no error"))}.");

    private List<string> CodesWith<T, TValue>(T record, Expression<Func<T, TValue>> property, TValue value)
        where T : class
    {
        var path = PropertyPath.Of(property);
        if (property.Body is not MemberExpression { Member: PropertyInfo { CanWrite: true } target, Expression: { } ownerPath })
            throw new ArgumentException($"{path} has no setter, so it cannot be given a value to try.", nameof(property));

        var owner = Expression.Lambda<Func<T, object>>(ownerPath, property.Parameters).Compile()(record);
        var before = target.GetValue(owner);
        target.SetValue(owner, value);
        try
        {
            return [.. Validate(record).Where(error => PropertyPath.IsWithin(error.Property, path)).Select(error => error.Code)];
        }
        finally
        {
            target.SetValue(owner, before);
        }
    }
}
