using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>Keeps other rows in step with a save, in its transaction. It takes part even in a save that skips validation.</summary>
internal interface ISaveParticipant
{
    /// <summary>Whether a save of this entry needs it.</summary>
    bool IsConcernedWith(EntityEntry entry);

    /// <summary>Runs before the entries' callbacks and rules.</summary>
    Task BeforeRulesAsync(DbContext db, List<EntityEntry> entries, CancellationToken cancellationToken);

    /// <summary>Runs once for each entry, when its values are final. What it adds or changes is written with them.</summary>
    Task BeforeWriteAsync(DbContext db, List<EntityEntry> entries, CancellationToken cancellationToken);
}
