using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace MemberValidator.Storage;

/// <summary>One column, and the value that EF would send for it.</summary>
internal sealed class BulkColumn
{
    private readonly IClrPropertyGetter? _getter;
    private readonly object? _shadowValue;
    private readonly object? _unset;
    private readonly ValueConverter? _converter;

    public BulkColumn(IProperty property, IColumn column, string quotedName)
    {
        (Name, QuotedName, StoreType) = (column.Name, quotedName, column.StoreType);
        IsKey = property.IsPrimaryKey();
        IsGenerated = property.ValueGenerated.HasFlag(ValueGenerated.OnAdd);
        _getter = property.IsShadowProperty() ? null : property.GetGetter();
        _shadowValue = property.ClrType.IsValueType ? Activator.CreateInstance(property.ClrType) : null;
        _unset = property.Sentinel;
        _converter = property.GetRelationalTypeMapping().Converter;
        var sent = _converter?.ProviderClrType ?? property.ClrType;
        SentType = Nullable.GetUnderlyingType(sent) ?? sent;
    }

    public string Name { get; }

    public string QuotedName { get; }

    public string StoreType { get; }

    public Type SentType { get; }

    public bool IsKey { get; }

    /// <summary>Whether the database has a value of its own for a record that sets none.</summary>
    public bool IsGenerated { get; }

    public bool IsLeftToDatabase(object record) => IsGenerated && (_getter?.HasSentinelValue(record) ?? Equals(_shadowValue, _unset));

    public object? ValueIn(object record) => _getter is null ? _shadowValue : _getter.GetClrValue(record);

    /// <summary>The value as EF would send it, after any converter.</summary>
    public object? AsSent(object? value) => _converter is null ? value : _converter.ConvertToProvider(value);
}
