using System.Linq.Expressions;

namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>Refuses null, white space, false and an empty list as <c>blank</c>.</summary>
    public PropertyRules<T, TValue> Presence() => Refuse("presence", "blank", (_, value) => AnyValue.IsBlank(value));

    /// <summary>Refuses anything but those as <c>present</c>.</summary>
    public PropertyRules<T, TValue> Absence() => Refuse("absence", "present", (_, value) => !AnyValue.IsBlank(value));

    /// <summary>Refuses, as <c>accepted</c>, all but null and these values: true and "1" if none is given.</summary>
    public PropertyRules<T, TValue> Acceptance(params TValue[] accept)
    {
        object?[] accepted = accept.Length == 0 ? [true, "1"] : [.. accept];
        return Refuse("acceptance", "accepted", (_, value) => value is not null && !accepted.Contains(value), ("accept", accepted));
    }

    /// <summary>Unless the other property is null it must match. If not, it is the one that gets <c>confirmation</c>.</summary>
    public PropertyRules<T, TValue> Confirmation(Expression<Func<T, TValue?>> confirmation, bool caseSensitive = true)
    {
        var (other, read) = (PropertyPath.Of(confirmation), PropertyPath.Reader(confirmation));
        return Add("confirmation", (value, context) =>
        {
            if (read((T)context.Record) is not { } again || Equals(Fold(value), Fold(again))) return;
            var values = new Dictionary<string, object?> { ["attribute"] = new PropertyLabel(context.Property ?? "") };
            context.Errors.Add(other, "confirmation", values: values);
        }, ("confirmation", other));

        object? Fold(object? value) => !caseSensitive && value is string text ? AnyValue.LowerAscii(text) : value;
    }
}
