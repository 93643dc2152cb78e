using System.Collections.Concurrent;
using System.Reflection;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Storage;

/// <summary>Reaches the host's concrete models through the engine's bases. All the generic plumbing is here.</summary>
internal static class Tables
{
    private static readonly MethodInfo SetMethod = typeof(Tables).GetMethod(nameof(SetOf), BindingFlags.NonPublic | BindingFlags.Static)!;

    /// <summary>The table of a base such as <see cref="MemberBase"/>, or of an internal model.</summary>
    public static IQueryable<T> Query<T>(this DbContext db)
        where T : class => (IQueryable<T>)Find<T>(db.Model).Set(db);

    /// <summary>A new, untracked instance of the host's class.</summary>
    public static T New<T>(this DbContext db)
        where T : class
    {
        var record = (T)Activator.CreateInstance(Find<T>(db.Model).EntityType.ClrType, nonPublic: true)!;
        return ValidatingStateManager.Of(db)?.State.LoadCallbacks.Run(record, wasFound: false) ?? record;
    }

    public static IEntityType EntityTypeOf<T>(this DbContext db)
        where T : class => Find<T>(db.Model).EntityType;

    /// <summary>The tracked record with this id, from the database unless the context has it already.</summary>
    public static async ValueTask<T?> FindRecordAsync<T>(this DbContext db, long id, CancellationToken cancellationToken)
        where T : EngineRecord
    {
        // Find follows the host's default, which may be not to track.
        var hostsDefault = db.ChangeTracker.QueryTrackingBehavior;
        db.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.TrackAll;
        try
        {
            return (T?)await db.FindAsync(db.EntityTypeOf<T>().ClrType, [id], cancellationToken);
        }
        finally
        {
            db.ChangeTracker.QueryTrackingBehavior = hostsDefault;
        }
    }

    /// <summary>An untracked copy, as the database has it now. A host's filters are ignored: a link's holder is not signed in.</summary>
    public static Task<T?> ReadAsync<T>(this DbContext db, long id, CancellationToken cancellationToken)
        where T : EngineRecord =>
        db.Query<T>().IgnoreQueryFilters().AsNoTracking().FirstOrDefaultAsync(record => record.Id == id, cancellationToken);

    public static bool HasEngineTables(this IModel model) => model.FindEntityType(typeof(Counter)) is not null;

    private static Table Find<T>(IModel model) => model
        .GetOrAddRuntimeAnnotationValue("MemberValidator:Tables", static _ => new ConcurrentDictionary<Type, Table>(), model)
        .GetOrAdd(typeof(T), Locate, model);

    private static Table Locate(Type modelBase, IModel model)
    {
        var entityType = model.GetEntityTypes().FirstOrDefault(each => each.BaseType is null && each.ClrType.IsAssignableTo(modelBase))
            ?? throw new InvalidOperationException(
                $"The DbContext maps no {modelBase.Name}. Call modelBuilder.AddMemberValidator() in its OnModelCreating.");
        return new Table(entityType, SetMethod.MakeGenericMethod(entityType.ClrType).CreateDelegate<Func<DbContext, IQueryable>>());
    }

    private static DbSet<T> SetOf<T>(DbContext db)
        where T : class => db.Set<T>();

    private sealed record Table(IEntityType EntityType, Func<DbContext, IQueryable> Set);
}
