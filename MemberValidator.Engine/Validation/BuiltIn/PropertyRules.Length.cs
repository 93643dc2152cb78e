namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>
    /// Counts a text's code points or a list's items: <c>wrong_length</c>, <c>too_short</c>, <c>too_long</c>. Null passes a maximum.
    /// </summary>
    public PropertyRules<T, TValue> Length(int? minimum = null, int? maximum = null, int? exactly = null)
    {
        if ((minimum ?? maximum ?? exactly) is null || minimum < 0 || maximum < 0 || exactly < 0 || minimum > maximum)
            throw new ArgumentException($"Length() of {PropertyNames} needs a minimum, a maximum no smaller, or exactly; none below 0.");

        return Add("length", (value, context) =>
        {
            var length = AnyValue.LengthOf(value);
            if (exactly is not null && (length != exactly || value is null)) context.Fail("wrong_length", ("count", exactly));
            if (minimum is not null && (length < minimum || value is null)) context.Fail("too_short", ("count", minimum));
            if (length > maximum) context.Fail("too_long", ("count", maximum));
        }, ("minimum", minimum), ("maximum", maximum), ("exactly", exactly));
    }
}
