using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace MemberValidator.Storage;

/// <summary>Finds the ways in which a host watches SaveChanges through EF itself, all of which a bulk write would slip past.</summary>
internal static class SaveObservers
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    public static bool Any(DbContext db) => HasInterceptor(db) || OverridesSave(db)
        || HasHandler(db, typeof(DbContext), nameof(db.SavingChanges), nameof(db.SavedChanges))
        || HasTrackingHandler(db);

    private static bool HasInterceptor(DbContext db) =>
        db.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()?.Interceptors?.OfType<ISaveChangesInterceptor>()
            .Any() == true;

    private static bool OverridesSave(DbContext db) => db.GetType().GetMethods()
        .Any(method => method.Name == nameof(db.SaveChangesAsync) && method.DeclaringType != typeof(DbContext));

    // The change tracker hands its events on to the state manager, whose type is internal to EF.
    private static bool HasTrackingHandler(DbContext db) =>
        typeof(Microsoft.EntityFrameworkCore.ChangeTracking.ChangeTracker)
            .GetProperty("StateManager", Hidden)?.GetValue(db.ChangeTracker) is { } manager
        && HasHandler(manager, manager.GetType(), "Tracking", "Tracked", "StateChanging", "StateChanged");

    private static bool HasHandler(object source, Type? type, params string[] events) => type is not null
        && (events.Any(name => type.GetField(name, Hidden)?.GetValue(source) is not null) || HasHandler(source, type.BaseType, events));
}
