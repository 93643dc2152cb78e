using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace MemberValidator.Storage;

/// <summary>Finds the ways in which a host watches SaveChanges through EF itself, all of which a bulk write would slip past.</summary>
internal static class SaveObservers
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    // An event does not tell whether it has handlers, so the fields behind them are read. The change tracker keeps its own in the
    // state manager.
    private static readonly FieldInfo[] SaveEvents =
        FieldsOf(typeof(DbContext), nameof(DbContext.SavingChanges), nameof(DbContext.SavedChanges));

    private static readonly FieldInfo[] TrackingEvents =
        FieldsOf(typeof(ValidatingStateManager).BaseType!, "Tracking", "Tracked", "StateChanging", "StateChanged");

    public static bool Any(DbContext db) => HasInterceptor(db) || OverridesSave(db)
        || HasHandler(db, SaveEvents) || HasHandler(ValidatingStateManager.Of(db)!, TrackingEvents);

    private static bool HasInterceptor(DbContext db) =>
        db.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()?.Interceptors?.OfType<ISaveChangesInterceptor>()
            .Any() == true;

    private static bool OverridesSave(DbContext db) => db.GetType().GetMethods()
        .Any(method => method.Name == nameof(db.SaveChangesAsync) && method.DeclaringType != typeof(DbContext));

    private static bool HasHandler(object source, FieldInfo[] events) => Array.Exists(events, field => field.GetValue(source) is not null);

    private static FieldInfo[] FieldsOf(Type type, params string[] events) => Array.ConvertAll(events, name =>
        type.GetField(name, Hidden) ?? throw new NotSupportedException(
            $"This version of EF Core has no field behind {type.Name}.{name}. Use a version that MemberValidator's package allows."));
}
