using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>What was typed in a page's form, and what is wrong with it. Fields are named as the model's properties, in any case.</summary>
public sealed class FormState
{
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string? Field, string Message)> _errors = [];

    internal FormState()
    {
    }

    /// <summary>Whole sentences. The field is null for an error of the whole form.</summary>
    public IReadOnlyList<(string? Field, string Message)> Errors => _errors;

    /// <summary>The address that was probably meant.</summary>
    public string? Suggestion { get; internal set; }

    internal IEnumerable<string> Names => _values.Keys;

    /// <summary>Empty for a field that was not sent.</summary>
    public string this[string field]
    {
        get => _values.GetValueOrDefault(field, "");
        internal set => _values[field] = value;
    }

    public bool IsChecked(string field) => this[field] is "true" or "on";

    internal void Fill(IFormCollection posted)
    {
        foreach (var (name, values) in posted)
            this[name] = values.FirstOrDefault() ?? "";

        // With no script, "Did you mean" is a box to tick.
        if (this["suggestion"].Length > 0)
            this["email"] = this["suggestion"];
    }

    internal MemberParams ToMember(long clientId) =>
        new() { ClientId = clientId, Email = this["email"], FirstName = this["firstName"], LastName = this["lastName"] };

    internal void Refuse(string? field, string message) =>
        _errors.Add((field is [var first, .. var rest] ? char.ToLowerInvariant(first) + rest : null, message));

    internal void Refuse(ValidationErrors errors, string? suggestion = null)
    {
        Suggestion = suggestion;
        foreach (var error in errors)
            Refuse(error.Property, error.FullMessage);
    }
}
