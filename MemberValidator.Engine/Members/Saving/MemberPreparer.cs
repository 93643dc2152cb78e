using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Members;

/// <summary>Brings the members of a plain save to the same rules as the channels.</summary>
[Scoped]
internal sealed class MemberPreparer(PlainSaveCandidates plainSaves) : IValidationPreparer
{
    // Only for new members: StandingOnSave asks for the transaction when a stored member's change needs one.
    public bool NeedsTransaction(EntityEntry entry) => entry is { Entity: MemberBase, State: EntityState.Added };

    public async Task PrepareAsync(DbContext db, IReadOnlyList<TrackedChange> changes, CancellationToken cancellationToken)
    {
        var members = changes.Where(change => change.Record is MemberBase).ToList();
        if (members.Count == 0)
            return;

        var candidates = await plainSaves.OfSaveAsync(db, members.ConvertAll(change => change.Entry), cancellationToken);
        foreach (var (change, candidate) in members.Zip(candidates))
        {
            candidate.Normalise();
            (change.RuleState, change.Errors) = (candidate, candidate.IsRefused ? candidate.Errors : change.Errors);
        }

        // Once for them all: for one entry, EF also goes through every other member of a tracked client.
        db.ChangeTracker.DetectChanges();
    }
}
