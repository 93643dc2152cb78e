using System.Collections;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Members;

/// <summary>Puts one accepted candidate into the context, inside <see cref="BatchWriter"/>'s transaction.</summary>
internal static class MemberStore
{
    /// <summary>Adds the member, or locks the one that the client has already. Nothing of the stored one is changed.</summary>
    public static async Task<MemberBase> AddOrAdoptAsync(this DbContext db, Candidate candidate, CancellationToken cancellationToken)
    {
        candidate.Adopted = null;
        if (candidate.StoredId is not { } id)
            return db.Add(candidate.Member).Entity;

        var stored = await db.LockMemberAsync(id, cancellationToken);
        var judgedStatus = candidate.Stored?.Status ?? candidate.Existing!.Status;
        return candidate.Adopted = stored is not null && db.Entry(stored).StoredValues().Status == judgedStatus
            ? stored
            : throw new LostRaceException();
    }

    /// <summary>Gives a stored member whatever was set on the new one but its status, the host's own columns and collections too.</summary>
    public static void MergeInto(this DbContext db, MemberBase given, MemberBase stored)
    {
        var target = db.Entry(stored);
        foreach (var property in target.Properties.Where(each => !each.Metadata.IsShadowProperty() && !each.Metadata.IsKey()))
        {
            var getter = property.Metadata.GetGetter();
            if (!getter.HasSentinelValue(given) && property.Metadata.Name is not (nameof(given.CreatedAt) or nameof(given.Status)))
                property.CurrentValue = getter.GetClrValue(given);
        }

        stored.Channel = given.Channel;
        foreach (var collection in target.Collections.Select(each => each.Metadata))
        {
            foreach (var item in (collection.GetGetter().GetClrValue(given) as IEnumerable)?.Cast<object>() ?? [])
                collection.GetCollectionAccessor()?.Add(stored, item, forMaterialization: false);
        }
    }

    /// <summary>Adds a record that belongs to a member, which may be new and so have no id yet.</summary>
    public static void AddFor(this DbContext db, MemberBase member, EngineRecord record)
    {
        var id = db.Entry(member).Property(each => each.Id);
        PropertyEntry foreignKey = db.Add(record).Property(nameof(ConsentBase.MemberId));
        (foreignKey.CurrentValue, foreignKey.IsTemporary) = (id.CurrentValue, id.IsTemporary);
    }
}
