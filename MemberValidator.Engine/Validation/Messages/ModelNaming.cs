using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MemberValidator.Validation;

internal static partial class ModelNaming
{
    /// <summary>The names of a model and then of its base classes, as message keys spell them.</summary>
    public static IEnumerable<string> TypeNames(Type model)
    {
        for (var type = WithoutProxy(model); type is not null && type != typeof(object); type = type.BaseType)
            yield return type.Name.Split('`')[0];
    }

    /// <summary>EF's lazy-loading and change-tracking proxies are subclasses made at run time.</summary>
    public static Type WithoutProxy(Type model) => model is { Assembly.IsDynamic: true, BaseType: { } real } ? real : model;

    public static string WithoutIndexes(string path) => path.Contains('[') ? Index().Replace(path, "") : path;

    public static PropertyInfo? FindProperty(Type model, string name) =>
        Array.Find(model.GetProperties(), property => property.Name == name && property.GetIndexParameters().Length == 0);

    /// <summary>"FirstName" becomes "First name", "ClientId" "Client" and "Address.PostCode" "Address post code".</summary>
    public static string Humanize(string name)
    {
        var words = name.Split('.')
            .SelectMany(part => JsonNamingPolicy.SnakeCaseLower.ConvertName(part).Split('_', StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        if (words is [_, .., "id"]) words.RemoveAt(words.Count - 1);
        var text = string.Join(' ', words);
        return text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
    }

    [GeneratedRegex(@"\[[^\]]*\]")]
    private static partial Regex Index();
}
