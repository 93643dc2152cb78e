using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;

namespace MemberValidator.Validation;

[Singleton]
internal sealed class EngineText(MessageSources sources) : IEngineText
{
    public string this[string key] => Find(key, null) ?? key;

    public string Format(string key, params (string Name, object? Value)[] values)
    {
        var template = Find(key, PluralForm.Of(Array.Find(values, value => value.Name == "count").Value)) ?? key;
        return Placeholders.Fill(template, name =>
            Array.FindIndex(values, value => value.Name == name) is >= 0 and var index ? Placeholders.Show(values[index].Value) : null);
    }

    public string ModelName(Type model, int count = 1)
    {
        var plural = PluralForm.Of(count);
        return sources.Remember(new("models", model, Plural: plural), () =>
            sources.Find(ModelNaming.TypeNames(model).Select(name => $"models.{name}"), plural))
            ?? DisplayName(ModelNaming.WithoutProxy(model))
            ?? ModelNaming.Humanize(ModelNaming.TypeNames(model).FirstOrDefault() ?? model.Name);
    }

    public string PropertyName(Type model, string property)
    {
        var path = ModelNaming.WithoutIndexes(property);
        return sources.Remember(new("properties", model, path), () =>
            sources.Find(ModelNaming.TypeNames(model).Select(name => $"properties.{name}.{path}"))
            ?? DisplayName(ModelNaming.FindProperty(model, path))
            ?? sources.Find([$"properties.{path}"])
            ?? ModelNaming.Humanize(path))!;
    }

    private static string? DisplayName(MemberInfo? member) =>
        member?.GetCustomAttribute<DisplayAttribute>()?.GetName() ?? member?.GetCustomAttribute<DisplayNameAttribute>()?.DisplayName;

    private string? Find(string key, PluralForm? plural) => sources.Remember(new(key, Plural: plural), () => sources.Find([key], plural));
}
