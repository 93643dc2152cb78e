using System.Text.Json;
using System.Text.Json.Serialization;
using System.Xml;
using System.Xml.Linq;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace MemberValidator.Validation;

[JsonConverter(typeof(ValidationErrorsJsonConverter))]
public sealed partial class ValidationErrors
{
    private const string BaseKey = "base";

    public IReadOnlyList<string> FullMessages => [.. this.Select(error => error.FullMessage)];

    /// <summary>Messages by property; the record's own are under <c>base</c>.</summary>
    public IReadOnlyDictionary<string, string[]> Messages => ByProperty(error => error.Message);

    /// <summary>Each error's code, as <c>error</c>, and its values, by property.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, object?>[]> Details => ByProperty(error => error.Values
        .Where(pair => pair.Key != "error")
        .Prepend(new("error", error.Code))
        .ToDictionary(pair => pair.Key, pair => pair.Value is PropertyLabel label ? label.Property : pair.Value));

    public IReadOnlyList<string> FullMessagesFor(string? property) => [.. Where(property).Select(error => error.FullMessage)];

    /// <summary>Messages by camelCase field, as <c>JsonSerializer</c> also writes them.</summary>
    public string ToJson(bool fullMessages = false) =>
        JsonSerializer.Serialize(ByField(error => fullMessages ? error.FullMessage : error.Message));

    public XElement ToXml() => new("errors", this.Select(error => new XElement("error", WithoutIllegalXml(error.FullMessage))));

    /// <summary>Adds the full messages to a form's state, under a prefix if the form binds the record to one.</summary>
    public void CopyTo(ModelStateDictionary modelState, string? prefix = null)
    {
        // The empty key is the one that a page's validation summary shows.
        foreach (var error in this)
            modelState.AddModelError(error.Property is { } name ? ModelNames.CreatePropertyModelName(prefix, name) : "", error.FullMessage);
    }

    /// <summary>A 422 document whose <c>errors</c> and <c>codes</c> list the messages and codes by camelCase field.</summary>
    public HttpValidationProblemDetails ToProblemDetails() => new(ByField(error => error.Message))
    {
        Status = StatusCodes.Status422UnprocessableEntity,
        Title = _text.ProblemTitle,
        Extensions = { ["codes"] = ByField(error => error.Code) },
    };

    internal Dictionary<string, string[]> ByField(Func<ValidationError, string> read) =>
        ByProperty(read, path => string.Join('.', path.Split('.').Select(JsonNamingPolicy.CamelCase.ConvertName)));

    private Dictionary<string, TValue[]> ByProperty<TValue>(Func<ValidationError, TValue> read, Func<string, string>? rename = null) =>
        this.GroupBy(error => error.Property is { } path ? rename?.Invoke(path) ?? path : BaseKey, read)
            .ToDictionary(group => group.Key, group => group.ToArray());

    // A message may quote what a user typed, and XML cannot hold every character even when escaped.
    private static string WithoutIllegalXml(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));
}
