namespace MemberValidator.Web;

/// <summary>What a query value really is. It is bound as text, so that a bad one can be named, and described to OpenAPI as this.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class HoldsAttribute(Type type) : Attribute
{
    public Type Type => type;
}

/// <inheritdoc/>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class HoldsAttribute<T>() : HoldsAttribute(typeof(T?))
    where T : struct;
