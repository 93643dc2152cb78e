namespace MemberValidator.Web;

/// <summary>One labelled control, for <c>Shared/_Field</c>.</summary>
/// <param name="name">Its name in the form, and its id after <c>mv-</c>.</param>
/// <param name="type">An input's type, or <c>textarea</c>. A field with options is a select.</param>
public sealed class FormField(string name, string type = "text")
{
    public string Name => name;

    public string Type => type;

    /// <summary>The text of <c>pages.field.{name}</c> if null.</summary>
    public string? Label { get; init; }

    public string? Help { get; init; }

    public bool Optional { get; init; }

    /// <summary>Makes the browser ask for a select's choice first, since a refused form cannot keep its file.</summary>
    public bool Required { get; init; }

    public string Autocomplete { get; init; } = "off";

    public IEnumerable<(string Value, string Text)>? Options { get; init; }

    /// <summary>The route that checks the address as it is typed.</summary>
    public string? PreFlightUrl { get; init; }
}
