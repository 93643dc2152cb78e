using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>Gets a save's records ready for their rules: normalises them, and loads in one go what the rules will ask.</summary>
internal interface IValidationPreparer
{
    /// <summary>Whether preparing this entry takes a lock that must last until the write.</summary>
    bool NeedsTransaction(EntityEntry entry);

    /// <summary>A change that is given errors here is refused with them, and its other rules do not run.</summary>
    Task PrepareAsync(DbContext db, IReadOnlyList<TrackedChange> changes, CancellationToken cancellationToken);
}
