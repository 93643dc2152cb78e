namespace MemberValidator.Validation;

public sealed partial class RuleContext
{
    /// <summary>Runs built-in rules on a value from inside a custom rule, whose limits can then depend on the record.</summary>
    public void Check<TValue>(string? property, TValue value, Action<PropertyRules<object, TValue>> define)
    {
        var (rules, inner) = Prepare(property, value, define);
        if (rules.Find(rule => rule.Check.Run is null) is { } awaited)
            throw new InvalidOperationException($"The {awaited.Kind} rule is asynchronous. Await CheckAsync() in place of Check().");

        foreach (var rule in rules) rule.Run(inner);
        Adopt(inner.Errors);
    }

    public async Task CheckAsync<TValue>(string? property, TValue value, Action<PropertyRules<object, TValue>> define)
    {
        var (rules, inner) = Prepare(property, value, define);
        Adopt(await new ModelRules(rules).RunAsync(inner).ConfigureAwait(false));
    }

    private (List<Rule>, RuleContext) Prepare<TValue>(string? property, TValue value, Action<PropertyRules<object, TValue>> define)
    {
        var edits = new List<IRuleEdit>();
        define(new([new OneValue<object, TValue>(property, _ => value)], edits, null));

        // The request chose the calling rule, and these are part of it.
        var request = Request with { Only = null, Skip = null, Property = null };
        return (edits.Build(Record.GetType()), new(Errors.NewFor(Record), request, Validator, CancellationToken));
    }

    private void Adopt(ValidationErrors errors)
    {
        foreach (var error in errors) Errors.Append(error).Rule = null;
    }
}
