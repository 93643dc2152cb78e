namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>Refuses null, white space, false and an empty list as <c>blank</c>.</summary>
    public PropertyRules<T, TValue> Presence() => Refuse("presence", "blank", value => AnyValue.IsBlank(value));

    /// <summary>Refuses anything but those as <c>present</c>.</summary>
    public PropertyRules<T, TValue> Absence() => Refuse("absence", "present", value => !AnyValue.IsBlank(value));

    private PropertyRules<T, TValue> Refuse(string kind, string code, Func<TValue, bool> refuses, params (string, object?)[] options) =>
        Add(kind, (value, context) =>
        {
            if (refuses(value)) context.Fail(code);
        }, options);
}
