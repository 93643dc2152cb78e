using System.Globalization;

namespace MemberValidator.Validation;

/// <summary>Finds the mistakes in a model's rules that would otherwise pass in silence: a rule that never runs, or has no words.</summary>
[Singleton]
internal sealed class RuleChecker(RuleCatalog catalog, ErrorText text, MessageSources sources, IModelConventions conventions)
{
    public void CheckAll()
    {
        foreach (var model in catalog.ModelsWithSets)
            Check(model);
    }

    public void Check(Type model)
    {
        string[] known = ["create", "update", .. conventions.ContextsOf(model)];
        foreach (var rule in catalog.For(model).Rules)
        {
            foreach (var context in rule.On.SelectMany(anyOf => anyOf).Concat(rule.NotOn).Except(known))
            {
                if (Array.Find(known, name => name.Equals(context, StringComparison.OrdinalIgnoreCase)) is { } meant)
                {
                    throw new InvalidOperationException(
                        $"{model.Name}'s rule '{rule.Name}' names the context \"{context}\", but case matters. Write \"{meant}\".");
                }
            }

            // An abstract model's texts may be under the names of its subclasses, and a database's texts may come later.
            if (rule.MessageKey is { } key && !model.IsAbstract && !sources.MayChange && !HasText(model, rule, key))
            {
                throw new InvalidOperationException(
                    $"{model.Name}'s rule '{rule.Name}' has the message key \"{key}\", which has no text. "
                    + $"Call AddMessage(\"errors.{key}\", text), or add that key to the .resx that AddMessages names.");
            }
        }
    }

    // An app may have the text only in the language that it serves, which need not be the one that it starts in.
    private bool HasText(Type model, Rule rule, string key)
    {
        var mayFailAnyProperty = rule.Kind is Addition.Custom or "confirmation";
        string?[] properties = [rule.Property, .. mayFailAnyProperty ? model.GetProperties().Select(property => property.Name) : []];
        var starting = CultureInfo.CurrentUICulture;
        try
        {
            return CultureInfo.GetCultures(CultureTypes.AllCultures).Prepend(starting).Any(culture =>
            {
                CultureInfo.CurrentUICulture = culture;
                return properties.Any(property => text.HasText(model, property, key));
            });
        }
        finally
        {
            CultureInfo.CurrentUICulture = starting;
        }
    }
}
