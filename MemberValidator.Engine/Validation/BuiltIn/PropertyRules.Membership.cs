namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>Refuses a value that is not in the list as <c>inclusion</c>.</summary>
    public PropertyRules<T, TValue> Inclusion(IEnumerable<TValue> values, IEqualityComparer<TValue>? comparer = null) =>
        Listed("inclusion", values, comparer);

    public PropertyRules<T, TValue> Inclusion(Func<T, IEnumerable<TValue>> values) =>
        Membership("inclusion", (record, value) => values(record).Contains(value));

    /// <summary>Both ends are included.</summary>
    public PropertyRules<T, TValue> InclusionBetween(TValue minimum, TValue maximum) => Between("inclusion", minimum, maximum);

    /// <summary>Refuses a value that is in the list as <c>exclusion</c>.</summary>
    public PropertyRules<T, TValue> Exclusion(IEnumerable<TValue> values, IEqualityComparer<TValue>? comparer = null) =>
        Listed("exclusion", values, comparer);

    public PropertyRules<T, TValue> Exclusion(Func<T, IEnumerable<TValue>> values) =>
        Membership("exclusion", (record, value) => values(record).Contains(value));

    /// <summary>Both ends are refused too.</summary>
    public PropertyRules<T, TValue> ExclusionBetween(TValue minimum, TValue maximum) => Between("exclusion", minimum, maximum);

    private PropertyRules<T, TValue> Listed(string kind, IEnumerable<TValue> values, IEqualityComparer<TValue>? comparer)
    {
        var list = values.ToArray();
        var set = list.ToHashSet(comparer);
        return Membership(kind, (_, value) => set.Contains(value), ("in", list));
    }

    private PropertyRules<T, TValue> Between(string kind, TValue minimum, TValue maximum)
    {
        var order = Ordering();
        return Membership(
            kind,
            (_, value) => value is not null && order.Compare(value, minimum) >= 0 && order.Compare(value, maximum) <= 0,
            ("minimum", minimum),
            ("maximum", maximum));
    }

    private PropertyRules<T, TValue> Membership(string kind, Func<T, TValue, bool> isIn, params (string, object?)[] options)
    {
        var wanted = kind == "inclusion";
        return Refuse(kind, kind, (record, value) => isIn(record, value) != wanted, options);
    }
}
