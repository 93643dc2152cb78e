namespace MemberValidator.Validation;

/// <summary>The engine's texts with the host's overrides, in the current UI culture. A key with no text comes back as it is.</summary>
public interface IEngineText
{
    string this[string key] { get; }

    /// <summary>Fills <c>%{name}</c> placeholders. A value named <c>count</c> picks <c>key.one</c>, <c>key.other</c> and so on.</summary>
    string Format(string key, params (string Name, object? Value)[] values);

    /// <summary>The human name of a model: "Spam trap".</summary>
    string ModelName(Type model, int count = 1);

    /// <summary>The human name of a property: "First name".</summary>
    string PropertyName(Type model, string property);
}
