using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Validation;

internal sealed record ColumnValue(IProperty Property, object? Value, bool IgnoreCase = false)
{
    public bool Matches(object? other) => IgnoreCase && Value is string text
        ? text.Equals(other as string, StringComparison.OrdinalIgnoreCase)
        : Property.GetValueComparer().Equals(Value, other);

    /// <summary>The same for any two values that match.</summary>
    public int HashOf(object? value) => value switch
    {
        null => 0,
        string text when IgnoreCase => StringComparer.OrdinalIgnoreCase.GetHashCode(text),
        _ => Property.GetValueComparer().GetHashCode(value),
    };
}

/// <summary>Builds the query behind the uniqueness rule.</summary>
internal static class MatchingRows
{
    /// <summary>Query filters are ignored, since a unique index ignores them too.</summary>
    public static IQueryable<object?[]> KeysOf<T>(
        DbContext db, IEntityType table, List<ColumnValue> wanted, Expression<Func<T, bool>>? conditions, IReadOnlyList<IProperty> key)
        where T : class
    {
        var set = typeof(DbContext).GetMethod(nameof(DbContext.Set), Type.EmptyTypes)!.MakeGenericMethod(table.ClrType);
        var rows = ((IQueryable<T>)set.Invoke(db, null)!).IgnoreQueryFilters();
        if (conditions is not null) rows = rows.Where(conditions);

        var row = Expression.Parameter(typeof(T), "row");
        var matches = wanted.Select(column => Matches(row, column)).Aggregate(Expression.AndAlso);
        var parts = Expression.NewArrayInit(typeof(object), key.Select(part => Box(Column(row, part))));
        var firstPart = Expression.Lambda<Func<T, object>>(parts.Expressions[0], row);
        return rows.Where(Expression.Lambda<Func<T, bool>>(matches, row)).OrderBy(firstPart)
            .Select(Expression.Lambda<Func<T, object?[]>>(parts, row));
    }

    private static Expression Matches(ParameterExpression row, ColumnValue wanted)
    {
        var column = Column(row, wanted.Property);
        if (wanted is not { IgnoreCase: true, Value: string text })
            return Equal(column, Parameter(wanted.Value, column.Type));

        // SQLite's lower() changes only ASCII letters.
        var lower = Expression.Call(column, nameof(string.ToLower), null);
        return Expression.OrElse(
            Equal(lower, Parameter(text.ToLowerInvariant(), column.Type)), Equal(lower, Parameter(AnyValue.LowerAscii(text), column.Type)));
    }

    // A struct that is stored through a converter need not have an == of its own.
    private static Expression Equal(Expression left, Expression right) =>
        (Nullable.GetUnderlyingType(left.Type) ?? left.Type) is { IsValueType: true, IsPrimitive: false, IsEnum: false } type
        && type.GetMethod("op_Equality", [type, type]) is null
            ? Expression.Call(typeof(object), nameof(Equals), null, Box(left), Box(right))
            : Expression.Equal(left, right);

    private static UnaryExpression Box(Expression value) => Expression.Convert(value, typeof(object));

    private static MethodCallExpression Column(ParameterExpression row, IProperty property) =>
        Expression.Call(typeof(EF), nameof(EF.Property), [property.ClrType], row, Expression.Constant(property.Name));

    // EF sends a field's value as a parameter, where it would write a constant into the SQL.
    private static UnaryExpression Parameter(object? value, Type type) =>
        Expression.Convert(Expression.Field(Expression.Constant(new StrongBox<object?>(value)), nameof(StrongBox<>.Value)), type);
}
