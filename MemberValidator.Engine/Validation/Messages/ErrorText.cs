namespace MemberValidator.Validation;

/// <summary>Words errors: finds the most exact text, as Rails does, and fills it in.</summary>
[Singleton]
internal sealed class ErrorText(MessageSources sources, IEngineText text)
{
    public string ProblemTitle => text["validation.problem_title"];

    public string Summary(ValidationErrors errors) => text.Format("validation.record_invalid", ("errors", errors.ToString()));

    public string Message(ValidationError error)
    {
        var plural = PluralForm.Of(error.Values.GetValueOrDefault("count"));
        var template = error.Template
            ?? Find(error, error.Code, error.MessageKey, plural)
            ?? Find(error, "invalid", error.FormerCode, plural)!;
        return Placeholders.Fill(template, name => Placeholder(error, name));
    }

    public string FullMessage(ValidationError error, string property) =>
        Placeholders.Fill(Find(error, "full_message", null, null)!, name => name switch
        {
            "message" => error.Message,
            "attribute" => text.PropertyName(error.Record.GetType(), property),
            _ => Placeholder(error, name),
        });

    public bool HasText(Type model, string? property, string key) =>
        sources.Find(KeysOf(model, property ?? "base", key), new PluralForm(".one", IsZero: false)) is not null;

    private static IEnumerable<string> KeysOf(Type model, string property, string last) => ModelNaming.TypeNames(model)
        .SelectMany(name => new[] { $"errors.{name}.{property}.{last}", $"errors.{name}.{last}" })
        .Concat([$"errors.{property}.{last}", $"errors.{last}"]);

    private string? Placeholder(ValidationError error, string name)
    {
        var model = error.Record.GetType();
        if (error.Values.TryGetValue(name, out var given))
            return given is PropertyLabel label ? text.PropertyName(model, label.Property) : Placeholders.Show(given);

        return (name, error.Property) switch
        {
            ("model", _) => text.ModelName(model),
            ("attribute", { } property) => text.PropertyName(model, property),
            ("value", { } property) => Placeholders.Show(ModelNaming.FindProperty(model, property)?.GetValue(error.Record)),
            ("attribute" or "value", null) => "",
            _ => null,
        };
    }

    private string? Find(ValidationError error, string code, string? messageKey, PluralForm? plural)
    {
        var model = error.Record.GetType();
        var property = error.Property is null ? "base" : ModelNaming.WithoutIndexes(error.Property);
        return sources.Remember(new(code, model, property, messageKey, plural), () => Exact() ?? sources.Find(Keys(code), plural));

        // A host's text for a code on one model's property also replaces the engine's more detailed texts for that code.
        string? Exact() => messageKey is null
            ? null
            : sources.FindInHost(
                Keys(messageKey).Concat(ModelNaming.TypeNames(model).Select(name => $"errors.{name}.{property}.{code}")), plural)
              ?? sources.Find(Keys(messageKey), plural);

        IEnumerable<string> Keys(string last) => KeysOf(model, property, last);
    }
}

/// <summary>A placeholder's value that stands for another property's human name.</summary>
internal sealed record PropertyLabel(string Property)
{
    public override string ToString() => Property;
}
