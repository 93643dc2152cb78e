using System.Collections;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>How to write a model without EF, taken from the EF model: the host's names, columns, converters and defaults.</summary>
internal sealed record BulkTable(string QuotedName, BulkColumn[] Columns, IClrPropertyGetter[] Relations)
{
    private const string KeyStrategy = "Npgsql:ValueGenerationStrategy";

    // One bit each in a mask.
    private const int MostGeneratedColumns = 64;

    private static readonly HashSet<Type> PlainTypes =
    [
        typeof(string), typeof(bool), typeof(byte), typeof(short), typeof(int), typeof(long), typeof(float), typeof(double),
        typeof(decimal), typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan),
        typeof(Guid), typeof(byte[]),
    ];

    /// <summary>Null for a model that only EF can write: one that spans tables, nests values, or has EF generate some.</summary>
    public static BulkTable? Of(DbContext db, IEntityType model) =>
        model.GetOrAddRuntimeAnnotationValue(
            "MemberValidator:BulkTable", _ => Describe(model, db.GetService<ISqlGenerationHelper>()), model);

    /// <summary>The table and a list of its columns, as INSERT and COPY name them.</summary>
    public string With(BulkColumn[] columns) => $"{QuotedName} ({string.Join(", ", columns.Select(column => column.QuotedName))})";

    /// <summary>Whether the record carries other records, which EF would save along with it.</summary>
    public bool HasRelated(object record) => Array.Exists(Relations, relation => relation.GetClrValue(record) switch
    {
        null or ClientBase { Id: not 0 } => false,
        IEnumerable records => records.Cast<object>().Any(),
        _ => true,
    });

    /// <summary>Groups records by the columns that they set, since the others must be left out to get their defaults.</summary>
    public IEnumerable<(BulkColumn[] Columns, IEnumerable<object> Records)> Group(IEnumerable<object> records)
    {
        var generated = Array.FindAll(Columns, column => column.IsGenerated);
        ulong Mask(object record)
        {
            var mask = 0UL;
            foreach (var column in generated)
                mask = mask << 1 | (column.IsLeftToDatabase(record) ? 1UL : 0);
            return mask;
        }

        return records.GroupBy(Mask)
            .Select(group => (Array.FindAll(Columns, column => !column.IsLeftToDatabase(group.First())), group.AsEnumerable()));
    }

    private static BulkTable? Describe(IEntityType model, ISqlGenerationHelper sql)
    {
        if (model.GetTableMappings().ToList() is not [{ Table: var table } mapping] || table.IsShared
            || model.FindDiscriminatorProperty() is not null
            || model.GetComplexProperties().Any() || model.GetNavigations().Any(navigation => navigation.TargetEntityType.IsOwned())
            || model.GetInsertStoredProcedure() is not null || model.GetProperties().Any(IsGeneratedByEf))
        {
            return null;
        }

        BulkColumn[] columns = [.. mapping.ColumnMappings
            .Where(each => each.Property.GetBeforeSaveBehavior() == PropertySaveBehavior.Save)
            .Select(each => new BulkColumn(each.Property, each.Column, sql.DelimitIdentifier(each.Column.Name)))];
        if (!columns.All(column => PlainTypes.Contains(column.SentType))
            || columns.Count(column => column.IsGenerated) > MostGeneratedColumns)
        {
            return null;
        }

        var relations = model.GetNavigations().Concat<INavigationBase>(model.GetSkipNavigations()).Where(each => !each.IsShadowProperty());
        return new BulkTable(sql.DelimitIdentifier(table.Name, table.Schema), columns, [.. relations.Select(each => each.GetGetter())]);
    }

    private static bool IsGeneratedByEf(IProperty property) =>
        property.GetValueGeneratorFactory() is not null
        || (property[KeyStrategy] ?? property.DeclaringType.Model[KeyStrategy])?.ToString() == "SequenceHiLo"
        || (property.ValueGenerated == ValueGenerated.OnAdd && !property.IsPrimaryKey()
            && property.GetDefaultValueSql() is null && !property.TryGetDefaultValue(out _));
}
