using System.Linq.Expressions;

namespace MemberValidator.Validation;

internal static class PropertyPath
{
    /// <summary>"Address.Street" for <c>person => person.Address.Street</c>.</summary>
    public static string Of(LambdaExpression property) => string.Join('.', Steps(property).Select(step => step.Member.Name));

    /// <summary>One property, or each of <c>x => new { x.A, x.B }</c>.</summary>
    public static string[] AllOf(LambdaExpression properties) => WithoutCast(properties.Body) is NewExpression several
        ? [.. several.Arguments.Select(one => Of(Expression.Lambda(one, properties.Parameters)))]
        : [Of(properties)];

    /// <summary>Whether a path is this property, one of its items or one of its own properties.</summary>
    public static bool IsWithin(string? path, string property) =>
        path is not null && path.StartsWith(property, StringComparison.Ordinal) && path.AsSpan(property.Length) is [] or ['[' or '.', ..];

    /// <summary>Reads the property. A null on the way to it reads as the property's default.</summary>
    public static Func<T, TValue> Reader<T, TValue>(Expression<Func<T, TValue>> property)
    {
        var body = Steps(property).SkipLast(1).Where(step => !step.Type.IsValueType).Reverse().Aggregate(
            property.Body,
            (inner, step) => Expression.Condition(
                Expression.ReferenceEqual(step, Expression.Constant(null)), Expression.Default(inner.Type), inner));
        return Expression.Lambda<Func<T, TValue>>(body, property.Parameters).Compile();
    }

    private static Stack<MemberExpression> Steps(LambdaExpression property)
    {
        var steps = new Stack<MemberExpression>();
        var node = WithoutCast(property.Body);
        for (; node is MemberExpression step; node = WithoutCast(step.Expression)) steps.Push(step);
        return steps.Count > 0 && node is ParameterExpression
            ? steps
            : throw new ArgumentException(
                $"'{property}' is not a property. Name one, or write the rule with Validate().", nameof(property));
    }

    private static Expression? WithoutCast(Expression? node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert } cast ? WithoutCast(cast.Operand) : node;
}
