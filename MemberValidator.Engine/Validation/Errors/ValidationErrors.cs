using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace MemberValidator.Validation;

/// <summary>A record's errors, in the order that they were added. A null property means the record as a whole.</summary>
public sealed partial class ValidationErrors : IReadOnlyList<ValidationError>
{
    private readonly ErrorText _text;

    // Most records pass, and so never need a list.
    private List<ValidationError>? _errors;

    internal ValidationErrors(ErrorText text, object record) => (_text, Record) = (text, record);

    public object Record { get; }

    public int Count => _errors?.Count ?? 0;

    public bool IsEmpty => Count == 0;

    public ValidationError this[int index] => (_errors ?? [])[index];

    /// <summary>The messages of one property.</summary>
    public IReadOnlyList<string> this[string? property] => [.. Where(property).Select(error => error.Message)];

    /// <param name="property">The property's name in C#.</param>
    /// <param name="code">A stable name for the fault, in snake_case.</param>
    /// <param name="message">Text to use in place of a look-up. It may hold placeholders, so pass users' text in the values.</param>
    /// <param name="messageKey">Picks a more exact text than the code's.</param>
    /// <param name="values">Fills placeholders; <c>count</c> also picks the plural.</param>
    public ValidationError Add(
        string? property, string code, string? message = null, string? messageKey = null,
        IReadOnlyDictionary<string, object?>? values = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(code);
        return Append(new ValidationError(_text, Record, property, code, values) { Template = message, MessageKey = messageKey });
    }

    public ValidationError AddToBase(
        string code, string? message = null, string? messageKey = null, IReadOnlyDictionary<string, object?>? values = null) =>
        Add(null, code, message, messageKey, values);

    /// <summary>Throws <see cref="StrictValidationException"/>, or your own exception, for the error in place of adding it.</summary>
    [DoesNotReturn]
    public void AddStrict(
        string? property, string code, string? message = null, IReadOnlyDictionary<string, object?>? values = null,
        Func<ValidationError, Exception>? exception = null)
    {
        var error = NewFor(Record).Add(property, code, message, values: values);
        throw exception?.Invoke(error) ?? new StrictValidationException(error);
    }

    /// <summary>The message that such an error would have. Nothing is added.</summary>
    public string GenerateMessage(string? property, string code = "invalid", IReadOnlyDictionary<string, object?>? values = null) =>
        NewFor(Record).Add(property, code, values: values).Message;

    /// <summary>Any message, with the property's human name: "First name is unusual". Nothing is added.</summary>
    public string FullMessage(string? property, string message) =>
        new ValidationError(_text, Record, property, "invalid", null) { Write = _ => message }.FullMessage;

    /// <summary>Takes over another record's error with its message, under another property or code if one is given.</summary>
    public ValidationError Import(ValidationError error, string? property = null, string? code = null) =>
        Append(error.CopyTo(Record, property ?? error.Property, code ?? error.Code));

    public void Merge(ValidationErrors other)
    {
        if (ReferenceEquals(other, this)) return;
        foreach (var error in other) Import(error);
    }

    /// <summary>Removes a property's errors, or only those with a code, and returns them.</summary>
    public IReadOnlyList<ValidationError> Delete(string? property, string? code = null)
    {
        var deleted = Where(property, code);
        _errors?.RemoveAll(error => error.Matches(property, code));
        return deleted;
    }

    /// <summary>Keeps only these properties' errors, and returns the others.</summary>
    public IReadOnlyList<ValidationError> Slice(params string?[] properties)
    {
        var removed = _errors?.FindAll(error => !properties.Contains(error.Property)) ?? [];
        _errors?.RemoveAll(error => !properties.Contains(error.Property));
        return removed;
    }

    public void Clear() => _errors?.Clear();

    /// <summary>A property's errors, narrowed to those with a code and with all of some values.</summary>
    public IReadOnlyList<ValidationError> Where(
        string? property, string? code = null, IReadOnlyDictionary<string, object?>? values = null) =>
        _errors?.FindAll(error => error.Matches(property, code, values)) ?? [];

    /// <summary>Whether the property has any error.</summary>
    public bool Includes(string? property) => Has(property, null);

    /// <summary>Whether the property has an error with this code, whatever its values.</summary>
    public bool OfKind(string? property, string code) => Has(property, code);

    /// <summary>
    /// Whether exactly this error is here: all its values must be given, though <c>value</c> may be left out. With no values, a
    /// message's text may stand in place of the code.
    /// </summary>
    public bool Added(string? property, string code, IReadOnlyDictionary<string, object?>? values = null) =>
        Where(property, code, values).Any(error => error.Values.Keys.All(name => name == "value" || values?.ContainsKey(name) == true))
        || (values is null && this[property].Contains(code));

    public IEnumerator<ValidationError> GetEnumerator() => (_errors ?? Enumerable.Empty<ValidationError>()).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", this);

    internal ValidationErrors NewFor(object record) => new(_text, record);

    internal string Summary() => _text.Summary(this);

    private bool Has(string? property, string? code)
    {
        for (var index = 0; index < Count; index++)
            if (_errors![index].Matches(property, code)) return true;
        return false;
    }

    internal ValidationError Append(ValidationError error)
    {
        (_errors ??= []).Add(error);
        return error;
    }
}
