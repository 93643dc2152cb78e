using System.Linq.Expressions;

namespace MemberValidator.Validation;

public sealed partial class PropertyRules<T, TValue>
{
    /// <summary>
    /// Refuses, as <c>taken</c>, a value that another row has or that another record of the same save is about to get.
    /// Two saves can still race past it, so back it with a unique index.
    /// </summary>
    /// <param name="scope">What the other row must share too: <c>x => x.ClientId</c>, or <c>x => new { x.Year, x.Client }</c>.</param>
    /// <param name="caseSensitive">If true, the column's collation decides.</param>
    /// <param name="conditions">Only rows that pass this count.</param>
    public PropertyRules<T, TValue> Uniqueness(
        Expression<Func<T, object?>>? scope = null, bool caseSensitive = true, Expression<Func<T, bool>>? conditions = null)
    {
        var scopes = scope is null ? [] : PropertyPath.AllOf(scope);
        return AddForEach("uniqueness", CheckOf, [("scope", scopes), ("case_sensitive", caseSensitive)]);

        RuleCheck CheckOf(ValueSource<T, TValue> source)
        {
            if (source is not OneValue<T, TValue> { Property: { } property })
                throw new ArgumentException("Uniqueness() takes a property that is a column, not the items of a list.");

            var check = new UniquenessCheck<T>(property, scopes, caseSensitive, conditions);
            return source.Check(async (_, context) =>
            {
                if (await check.IsTakenAsync(context).ConfigureAwait(false)) context.Fail("taken");
            });
        }
    }

    /// <summary>Runs the rules of the record here, or of each in a list, and refuses with <c>invalid</c> if one fails.</summary>
    /// <param name="importErrors">Reports their own errors instead, as "Address.Street" or "Lines[0].Quantity".</param>
    public PropertyRules<T, TValue> Associated(bool importErrors = false) =>
        AddForEach("associated", source => source.Check((value, context) => AssociatedCheck.RunAsync(value, importErrors, context)), []);
}
