using System.Reflection;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace MemberValidator.Models;

/// <summary>Adds the engine's tables to a host's model. Columns and indexes come from the attributes on each class.</summary>
internal static class EngineModel
{
    private static readonly Assembly Engine = typeof(EngineModel).Assembly;

    public static IReadOnlyList<EntityTypeBuilder> Map(ModelBuilder modelBuilder, IReadOnlyCollection<Type> hostModels)
    {
        var models = ChooseTypes(hostModels);
        var entities = models.Values.Select(modelBuilder.Entity).ToList();
        foreach (var entity in entities)
        {
            foreach (var property in entity.Metadata.ClrType.GetProperties().Where(each => each.DeclaringType?.Assembly == Engine))
            {
                if ((Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType) == typeof(DateTime))
                    entity.Property(property.Name).HasConversion(new UtcConverter());
                if (property.GetCustomAttribute<BelongsToAttribute>() is { } belongsTo)
                    Relate(entity, property.Name, models[belongsTo.Owner]);
            }
        }

        return entities;
    }

    /// <summary>Pairs each of the engine's bases and internal tables with the class that EF maps for it.</summary>
    private static Dictionary<Type, Type> ChooseTypes(IReadOnlyCollection<Type> hostModels)
    {
        var engineTypes = Engine.GetTypes().OrderBy(type => type.Name, StringComparer.Ordinal).ToList();
        var models = engineTypes
            .Where(type => type.Namespace == typeof(StandIns.Member).Namespace)
            .ToDictionary(standIn => standIn.BaseType!, standIn => standIn);

        foreach (var hostModel in hostModels)
        {
            var modelBase = models.Keys.FirstOrDefault(hostModel.IsSubclassOf) ?? throw new ArgumentException(
                $"{hostModel} derives from none of the engine's models. Derive it from one, such as MemberBase, or leave it out.");
            if (models[modelBase].Assembly != Engine)
                throw new ArgumentException($"Both {models[modelBase]} and {hostModel} derive from {modelBase.Name}. Pass only one.");
            models[modelBase] = hostModel;
        }

        foreach (var table in engineTypes.Where(type => type.IsDefined(typeof(EngineTableAttribute))))
            models[table] = table;
        return models;
    }

    // The navigations are in the host's classes, and are optional there: ClientId pairs with Client, and with Members on the other side.
    private static void Relate(EntityTypeBuilder dependent, string foreignKey, Type owner)
    {
        var dependentType = dependent.Metadata.ClrType;
        var toOwner = dependentType.GetProperty(foreignKey[..^"Id".Length]);
        var collection = typeof(IEnumerable<>).MakeGenericType(dependentType);
        var toDependents = owner.GetProperties().FirstOrDefault(each => each.CanBeNavigation() && each.PropertyType.IsAssignableTo(collection));

        dependent.HasOne(owner, toOwner?.PropertyType == owner ? toOwner.Name : null)
            .WithMany(toDependents?.Name)
            .HasForeignKey(foreignKey)
            .OnDelete(DeleteBehavior.Cascade);
    }

    // Leaves out computed views of the collection that a host adds, such as its active members.
    private static bool CanBeNavigation(this PropertyInfo property) =>
        property.CanWrite || property.GetMethod?.IsDefined(typeof(System.Runtime.CompilerServices.CompilerGeneratedAttribute)) == true;
}
