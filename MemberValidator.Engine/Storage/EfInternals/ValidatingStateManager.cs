using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.ChangeTracking.Internal;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Internal;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;

namespace MemberValidator.Storage;

#pragma warning disable EF1001 // EF's internals are used in this folder alone; the package pins EF's major version for them.

/// <summary>Puts the save pipeline around EF's write.</summary>
// A SaveChangesInterceptor cannot do this: it is called before and after the write, so it cannot hold a transaction
// about it under a retrying strategy, and saving again from inside it would run a host's own overrides twice.
internal sealed class ValidatingStateManager(StateManagerDependencies dependencies) : StateManager(dependencies)
{
    private SaveState? _state;
    private bool _insertsInBulk;

    public SaveState State => _state ??= new SaveState(Context);

    public static void Install(DbContextOptionsBuilder options) => options
        .ReplaceService<IStateManager, ValidatingStateManager>()
        .ReplaceService<IRelationalTransactionFactory, WatchedTransactionFactory>();

    /// <summary>The tracked entry that a foreign key points at. EF has no public way to find it without a navigation.</summary>
    public static EntityEntry? PrincipalOf(EntityEntry entry, IForeignKey foreignKey) =>
        entry.Context.GetService<IStateManager>().FindPrincipal(entry.GetInfrastructure(), foreignKey)?.ToEntityEntry();

    /// <summary>Restores a new record's temporary key after a rollback. The public way would write it into the record too.</summary>
    public static void SetTemporaryValue(PropertyEntry property, object? value)
    {
        property.Metadata.FieldInfo?.SetValue(property.EntityEntry.Entity, property.Metadata.Sentinel);
        property.EntityEntry.GetInfrastructure().SetTemporaryValue(property.Metadata, value);
    }

    public static ValidatingStateManager? Of(DbContext db) => ((IDbContextDependencies)db).StateManager as ValidatingStateManager;

    public override Task<int> SaveChangesAsync(bool acceptAllChangesOnSuccess, CancellationToken cancellationToken = default)
    {
        var options = State.Options;
        return SavePipeline.RunAsync(State, acceptAllChangesOnSuccess, WriteAsync, cancellationToken);

        Task<int> WriteAsync()
        {
            _insertsInBulk = options.InsertsInBulk;
            return base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);
        }
    }

    public override int SaveChanges(bool acceptAllChangesOnSuccess) => Blocking.WaitInTransaction(() => SavePipeline.RunAsync(
        State, acceptAllChangesOnSuccess, () => Task.FromResult(base.SaveChanges(acceptAllChangesOnSuccess)), CancellationToken.None));

    public override void OnTracking(InternalEntityEntry internalEntityEntry, EntityState state, bool fromQuery)
    {
        if (state == EntityState.Added)
            _state?.Journal?.RememberAdded(internalEntityEntry.ToEntityEntry());
        base.OnTracking(internalEntityEntry, state, fromQuery);
    }

    // Called when a context goes back to its pool.
    public override void ResetState()
    {
        _state = null;
        base.ResetState();
    }

    // EF calls this for the statements alone, between finding the changes and accepting them.
    protected override async Task<int> SaveChangesAsync(IList<IUpdateEntry> entriesToSave, CancellationToken cancellationToken = default)
    {
        var left = _insertsInBulk ? await TrackedInserts.WriteAsync(Context, entriesToSave, cancellationToken) : entriesToSave;
        return entriesToSave.Count - left.Count + (left.Count == 0 ? 0 : await base.SaveChangesAsync(left, cancellationToken));
    }
}
