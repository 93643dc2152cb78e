using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace MemberValidator.Validation;

/// <summary>One broken rule. Its text is looked up each time that it is read, in the current UI culture.</summary>
public sealed class ValidationError
{
    private readonly ErrorText _text;

    internal ValidationError(ErrorText text, object record, string? property, string code, IReadOnlyDictionary<string, object?>? values)
    {
        _text = text;
        Record = record;
        Property = property;
        Code = code;
        Values = values ?? ReadOnlyDictionary<string, object?>.Empty;
    }

    [JsonIgnore]
    public object Record { get; private set; }

    /// <summary>The property's name in C#, or null for an error of the whole record.</summary>
    public string? Property { get; private set; }

    public string Code { get; private set; }

    /// <summary>The name of the rule that added the error, if a rule did.</summary>
    public string? Rule { get; internal set; }

    /// <summary>What the message's placeholders are filled with, such as <c>count</c>.</summary>
    public IReadOnlyDictionary<string, object?> Values { get; }

    /// <summary>The text for beside a field: "can't be blank".</summary>
    public string Message => Source?.Message ?? Write?.Invoke(this) ?? _text.Message(this);

    /// <summary>The text with the property's human name: "First name can't be blank".</summary>
    public string FullMessage => Property is null || IsSentence ? Message : _text.FullMessage(this, Property);

    internal string? Template { get; set; }

    internal string? MessageKey { get; set; }

    internal Func<ValidationError, string>? Write { get; set; }

    /// <summary>The rule's own code, whose text serves when the code that the host chose has none.</summary>
    internal string? FormerCode { get; private set; }

    /// <summary>The message names its property already, as FluentValidation's do.</summary>
    internal bool IsSentence { get; set; }

    /// <summary>The error that this one was imported from, which still words it.</summary>
    private ValidationError? Source { get; set; }

    public override string ToString() => FullMessage;

    internal ValidationError CopyTo(object record, string? property, string code)
    {
        var copy = (ValidationError)MemberwiseClone();
        (copy.Source, copy.Record, copy.Property, copy.Code, copy.Rule) = (Source ?? this, record, property, code, null);
        return copy;
    }

    internal void Reword(string? template, string? messageKey, Func<ValidationError, string>? write) =>
        (Template, MessageKey, Write, Source, IsSentence) = (template, messageKey, write, null, false);

    internal void Recode(string code) => (FormerCode, Code) = (FormerCode ?? Code, code);

    internal bool Matches(string? property, string? code, IReadOnlyDictionary<string, object?>? values = null) =>
        Property == property
        && (code is null || Code == code)
        && (values is null || values.All(pair => Values.TryGetValue(pair.Key, out var own) && AnyValue.AreEqual(own, pair.Value)));
}
