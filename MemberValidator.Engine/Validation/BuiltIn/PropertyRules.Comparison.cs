namespace MemberValidator.Validation;

// Each refuses a blank value as blank, and any other under its own name, such as greater_than.
public sealed partial class PropertyRules<T, TValue>
{
    public PropertyRules<T, TValue> GreaterThan(TValue other) => GreaterThan(_ => other);

    public PropertyRules<T, TValue> GreaterThan(Func<T, TValue> other) => Order("greater_than", other, order => order > 0);

    public PropertyRules<T, TValue> GreaterThanOrEqualTo(TValue other) => GreaterThanOrEqualTo(_ => other);

    public PropertyRules<T, TValue> GreaterThanOrEqualTo(Func<T, TValue> other) =>
        Order("greater_than_or_equal_to", other, order => order >= 0);

    public PropertyRules<T, TValue> LessThan(TValue other) => LessThan(_ => other);

    public PropertyRules<T, TValue> LessThan(Func<T, TValue> other) => Order("less_than", other, order => order < 0);

    public PropertyRules<T, TValue> LessThanOrEqualTo(TValue other) => LessThanOrEqualTo(_ => other);

    public PropertyRules<T, TValue> LessThanOrEqualTo(Func<T, TValue> other) => Order("less_than_or_equal_to", other, order => order <= 0);

    public PropertyRules<T, TValue> EqualTo(TValue other) => EqualTo(_ => other);

    public PropertyRules<T, TValue> EqualTo(Func<T, TValue> other) => Compare("equal_to", other, EqualityComparer<TValue>.Default.Equals);

    public PropertyRules<T, TValue> OtherThan(TValue other) => OtherThan(_ => other);

    public PropertyRules<T, TValue> OtherThan(Func<T, TValue> other) =>
        Compare("other_than", other, (value, limit) => !EqualityComparer<TValue>.Default.Equals(value, limit));

    // A missing limit is for the other property's own rules to refuse.
    private PropertyRules<T, TValue> Order(string code, Func<T, TValue> other, Func<int, bool> holds)
    {
        var comparer = Ordering();
        return Compare(code, other, (value, limit) =>
            limit is null || (value is not (double.NaN or float.NaN) && holds(comparer.Compare(value, limit))));
    }

    private PropertyRules<T, TValue> Compare(string code, Func<T, TValue> other, Func<TValue, TValue, bool> holds) =>
        Add(code, (value, context) =>
        {
            var limit = other((T)context.Record);
            if (AnyValue.IsBlank(value)) context.Fail("blank");
            else if (!holds(value, limit)) context.Fail(code, ("count", limit));
        });

    private IComparer<TValue> Ordering()
    {
        var type = Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue);
        if (type == typeof(string)) return (IComparer<TValue>)StringComparer.Ordinal;
        return type.IsAssignableTo(typeof(IComparable)) || type.IsAssignableTo(typeof(IComparable<>).MakeGenericType(type))
            ? Comparer<TValue>.Default
            : throw new ArgumentException($"{PropertyNames} cannot be put in order, since {type.Name} is not IComparable.");
    }
}
