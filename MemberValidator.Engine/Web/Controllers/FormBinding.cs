using System.Reflection;
using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace MemberValidator.Web;

/// <summary>
/// Where in a host's form a member came from, such as <c>Input</c> or <c>Rows[2]</c>, so that its errors reach the fields that were
/// posted. It goes by the posted values, and so also follows those that the host has copied from a view model of its own.
/// </summary>
internal sealed class FormBinding(ModelStateDictionary state, Type model, string prefix)
{
    private const string Email = nameof(MemberParams.Email);
    private static readonly object PrefixesTaken = new();

    public static FormBinding Of(IValidatable host, MemberParams input) => Of(host, input, input?.Email, input?.FirstName, input?.LastName);

    public static FormBinding Of(IValidatable host, MemberBase member) =>
        Of(host, member, member?.Email, member?.FirstName, member?.LastName);

    public void Show(ValidationErrors errors)
    {
        foreach (var error in errors)
            state.AddModelError(error.Property is { } property ? KeyOf(property) : "", error.FullMessage);
    }

    private static FormBinding Of(IValidatable host, object? input, string? email, string? firstName, string? lastName)
    {
        ArgumentNullException.ThrowIfNull(input);
        var state = host.ModelState;
        (string Name, string? Value)[] fields =
            [(Email, email), (nameof(MemberParams.FirstName), firstName), (nameof(MemberParams.LastName), lastName)];

        // Rows that were filled in alike are matched in the order that the host certifies them.
        var taken = (HashSet<string>)(host.HttpContext.Items[PrefixesTaken] ??= new HashSet<string>());
        var posted = (
            from entry in state
            from field in fields
            let prefix = PrefixOf(entry.Key, field.Name)
            where prefix is not null && AreAlike(entry.Value?.AttemptedValue, field.Value)
            group field.Name by prefix into matches
            orderby matches.Contains(Email) descending, matches.Count() descending, taken.Contains(matches.Key), matches.Key.Length
            select matches.Key).FirstOrDefault();
        var chosen = posted ?? (state.ContainsKey(Email) ? null : BoundPropertyHolding(host, input)) ?? "";
        taken.Add(chosen);
        return new FormBinding(state, input.GetType(), chosen);
    }

    private static string? PrefixOf(string key, string field) =>
        key.EndsWith(field, StringComparison.OrdinalIgnoreCase) && key[..^field.Length] is ([] or [.., '.']) and var start
            ? start.TrimEnd('.')
            : null;

    private static bool AreAlike(string? posted, string? given) =>
        posted is not null && posted.Trim().Equals(given?.Trim() ?? "", StringComparison.OrdinalIgnoreCase);

    /// <summary>For a form that posted none of the member's fields.</summary>
    private static string? BoundPropertyHolding(IValidatable host, object input) => (
        from property in host.GetType().GetProperties()
        let binding = property.GetCustomAttribute<BindPropertyAttribute>()
        where (binding is not null || host.GetType().IsDefined(typeof(BindPropertiesAttribute)))
            && property.PropertyType.IsInstanceOfType(input) && ReferenceEquals(property.GetValue(host), input)
        select binding?.Name ?? property.Name).FirstOrDefault();

    // A permission or a reason is an argument of its own, and is under the prefix only if the form has put it there.
    private string KeyOf(string property)
    {
        var prefixed = ModelNames.CreatePropertyModelName(prefix, property);
        var isTheModels = ModelNaming.FindProperty(model, property.Split('.', '[')[0]) is not null;
        return isTheModels || state.ContainsKey(prefixed) ? prefixed : property;
    }
}
