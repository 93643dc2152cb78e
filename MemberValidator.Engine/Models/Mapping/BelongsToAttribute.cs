namespace MemberValidator.Models;

/// <summary>
/// Makes the property a foreign key to the host's type for <paramref name="owner"/>; the row is deleted with its owner.
/// SQL Server allows one chain of such keys between any two tables.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class BelongsToAttribute(Type owner) : Attribute
{
    public Type Owner { get; } = owner;
}
