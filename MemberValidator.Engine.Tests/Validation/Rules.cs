using System.Globalization;
using MemberValidator.Composition;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

internal static class Rules
{
    public static IRuleSet For<T>(Action<RuleBook<T>> define)
        where T : class => new InlineRuleSet<T>(define);

    public static ValidationErrors Check<T>(T record, Action<RuleBook<T>> define, params string[] contexts)
        where T : class => new RuleTester(For(define)) { Request = new() { Contexts = contexts } }.Validate(record);

    /// <summary>"Name:blank Age:odd"</summary>
    public static string Codes(this IEnumerable<ValidationError> errors) =>
        string.Join(' ', errors.Select(error => $"{error.Property}:{error.Code}"));

    /// <summary>The engine's services with no web host and no database.</summary>
    public static ServiceProvider App(Action<MemberValidatorBuilder> configure)
    {
        var services = new ServiceCollection();
        services.AddEngineServices();
        configure(new MemberValidatorBuilder(services));
        return services.BuildServiceProvider(validateScopes: true);
    }

    public static IRecordValidator Validator(this ServiceProvider app) =>
        app.CreateScope().ServiceProvider.GetRequiredService<IRecordValidator>();
}

internal sealed class CultureScope : IDisposable
{
    private readonly (CultureInfo, CultureInfo) _before = (CultureInfo.CurrentCulture, CultureInfo.CurrentUICulture);

    public CultureScope(string name) => CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = new(name);

    public void Dispose() => (CultureInfo.CurrentCulture, CultureInfo.CurrentUICulture) = _before;
}
