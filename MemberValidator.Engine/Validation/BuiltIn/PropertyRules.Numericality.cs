namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>
    /// Takes a number or its text. Refuses with <c>not_a_number</c> or <c>not_an_integer</c>, or else with each limit's own name.
    /// </summary>
    public PropertyRules<T, TValue> Numericality(
        bool onlyInteger = false,
        decimal? greaterThan = null,
        decimal? greaterThanOrEqualTo = null,
        decimal? equalTo = null,
        decimal? lessThan = null,
        decimal? lessThanOrEqualTo = null,
        decimal? otherThan = null,
        bool odd = false,
        bool even = false)
    {
        // In the order that Rails reports them.
        (string Code, object? Option, Func<Number, bool> Holds)[] limits =
        [
            ("greater_than", greaterThan, number => number.CompareTo(greaterThan!.Value) > 0),
            ("greater_than_or_equal_to", greaterThanOrEqualTo, number => number.CompareTo(greaterThanOrEqualTo!.Value) >= 0),
            ("equal_to", equalTo, number => number.CompareTo(equalTo!.Value) == 0),
            ("less_than", lessThan, number => number.CompareTo(lessThan!.Value) < 0),
            ("less_than_or_equal_to", lessThanOrEqualTo, number => number.CompareTo(lessThanOrEqualTo!.Value) <= 0),
            ("odd", odd ? true : null, number => number.IsOdd),
            ("even", even ? true : null, number => !number.IsOdd),
            ("other_than", otherThan, number => number.CompareTo(otherThan!.Value) != 0),
        ];
        limits = Array.FindAll(limits, limit => limit.Option is not null);
        return Add("numericality", Check, [("only_integer", onlyInteger), .. limits.Select(limit => (limit.Code, limit.Option))]);

        void Check(TValue value, RuleContext context)
        {
            var number = Number.From(value);
            if (number is null || (onlyInteger && !number.Value.IsInteger))
            {
                context.Fail(number is null ? "not_a_number" : "not_an_integer");
                return;
            }

            foreach (var (code, option, holds) in limits)
                if (!holds(number.Value)) context.Fail(code, option is decimal count ? [("count", count)] : []);
        }
    }
}
