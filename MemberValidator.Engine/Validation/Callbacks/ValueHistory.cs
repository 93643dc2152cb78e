using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Validation;

/// <summary>An owned type's entry that is being written, and its path from the record: "Address.".</summary>
internal sealed record OwnedPart(string Prefix, EntityEntry Entry, ChangeKind Kind);

/// <summary>A property's value before a save, and where to read its new one.</summary>
internal readonly record struct ValueHistory(string Name, object? Old, PropertyEntry? Current)
{
    public static IEnumerable<ValueHistory> Of(EntityEntry entry, ChangeKind kind, string prefix = "") =>
        from property in entry.Metadata.GetFlattenedProperties()
        where prefix.Length == 0 || !property.IsKey()
        let value = entry.Property(property)
        select new ValueHistory(
            prefix + PathOf(property), kind == ChangeKind.Create ? null : value.OriginalValue, kind == ChangeKind.Delete ? null : value);

    /// <summary>A part that was replaced has two entries: the deleted one has the old values, and the added one the new.</summary>
    public static IEnumerable<ValueHistory> Of(IEnumerable<OwnedPart> parts) => parts
        .OrderBy(part => part.Kind != ChangeKind.Delete)
        .SelectMany(part => Of(part.Entry, part.Kind, part.Prefix))
        .GroupBy(value => value.Name, (_, values) => values.First() with { Current = values.Last().Current });

    public PropertyChange? AsChange()
    {
        var now = Current?.CurrentValue;
        var isSame = Old is null || now is null ? Old == now : Current!.Metadata.GetValueComparer().Equals(Old, now);
        return isSame ? null : new(Name, Old, now);
    }

    private static string PathOf(IPropertyBase property) =>
        property.DeclaringType is IComplexType complex ? $"{PathOf(complex.ComplexProperty)}.{property.Name}" : property.Name;
}
