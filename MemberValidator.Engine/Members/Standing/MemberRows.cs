using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Members;

/// <summary>Reads and locks members' rows, and brings what a context tracks into line with them.</summary>
internal static class MemberRows
{
    /// <summary>A host's filters are ignored: a member that they hide is mailed by another app all the same.</summary>
    public static IQueryable<MemberBase> AllMembers(this DbContext db) => db.Query<MemberBase>().IgnoreQueryFilters();

    public static Task<Dictionary<long, StoredMember>> ReadMembersAsync(
        this DbContext db, IEnumerable<long> ids, CancellationToken cancellationToken) =>
        db.AllMembers().WhereIn(db, member => member.Id, ids).Select(StoredMember.Projection)
            .ToDictionaryAsync(row => row.Id, cancellationToken);

    public static async Task<StoredMember?> ReadMemberAsync(this DbContext db, long id, CancellationToken cancellationToken) =>
        (await db.ReadMembersAsync([id], cancellationToken)).GetValueOrDefault(id);

    /// <summary>The member, tracked, as it is stored now and will stay until the transaction ends; null if it is gone.</summary>
    public static async Task<MemberBase?> LockMemberAsync(this DbContext db, long id, CancellationToken cancellationToken) =>
        (await db.LockMembersAsync([id], cancellationToken)).SingleOrDefault();

    /// <summary>The same for several. Changes that the host has made to a tracked one are kept.</summary>
    public static async Task<List<MemberBase>> LockMembersAsync(
        this DbContext db, IReadOnlyCollection<long> ids, CancellationToken cancellationToken)
    {
        if (ids.Count == 0)
            return [];
        await db.LockRowsAsync<MemberBase>(ids, cancellationToken);
        var trackedBefore = db.TrackedMemberIds();
        var members = await db.AllMembers().WhereIn(db, member => member.Id, ids).AsTracking().ToListAsync(cancellationToken);

        // A query leaves a member that is tracked already as it was first loaded.
        if (members.FindAll(member => trackedBefore.Contains(member.Id)) is [_, ..] stale)
        {
            var rows = await db.ReadMembersAsync(stale.Select(member => member.Id), cancellationToken);
            stale.ForEach(member => Refresh(db.Entry(member), rows[member.Id]));
        }

        return members;
    }

    /// <summary>
    /// The same for members that the caller will only move. Those that the host was not tracking leave its context again.
    /// </summary>
    public static async Task<List<MemberBase>> LockMembersForEngineAsync(
        this DbContext db, IReadOnlyCollection<long> ids, CancellationToken cancellationToken)
    {
        var trackedBefore = ids.Count == 0 ? [] : db.TrackedMemberIds();
        var members = await db.LockMembersAsync(ids, cancellationToken);
        foreach (var member in members.Where(member => !trackedBefore.Contains(member.Id)))
            SaveState.Of(db).EngineEdits.Add(member, detachAfterWrite: true);
        return members;
    }

    /// <summary>A tracked member as its entry believes it to be stored.</summary>
    public static StoredMember StoredValues(this EntityEntry entry)
    {
        var was = entry.OriginalValues;
        return new(
            was.GetValue<long>(nameof(StoredMember.Id)), was.GetValue<long>(nameof(StoredMember.ClientId)),
            was.GetValue<string>(nameof(StoredMember.Email)), was.GetValue<string?>(nameof(StoredMember.FirstName)),
            was.GetValue<string?>(nameof(StoredMember.LastName)), was.GetValue<MemberStatus>(nameof(StoredMember.Status)),
            was.GetValue<MemberChannel>(nameof(StoredMember.Channel)), was.GetValue<long?>(nameof(StoredMember.ImportId)),
            was.GetValue<DateTime>(nameof(StoredMember.CreatedAt)));
    }

    private static HashSet<long> TrackedMemberIds(this DbContext db) =>
        [.. db.ChangeTracker.Entries<MemberBase>().Select(entry => entry.Entity.Id)];

    /// <summary>
    /// Makes the stored row the entry's original values, so that the entry shows what a save would really change. A column that the
    /// host's code did not set takes the stored value too: the member may have been attached with only its id, or loaded long ago.
    /// </summary>
    public static void Refresh(EntityEntry entry, StoredMember row)
    {
        var member = (MemberBase)entry.Entity;
        Refresh(entry, nameof(row.ClientId), row.ClientId);
        Refresh(entry, nameof(row.Email), row.Email);
        Refresh(entry, nameof(row.FirstName), row.FirstName);
        Refresh(entry, nameof(row.LastName), row.LastName);
        Refresh(entry, nameof(row.Status), row.Status, member.IsStatusAssigned);
        Refresh(entry, nameof(row.Channel), row.Channel, member.IsChannelAssigned);
        Refresh(entry, nameof(row.ImportId), row.ImportId, member.ImportId is not null);
        Refresh(entry, nameof(row.CreatedAt), row.CreatedAt, member.CreatedAt != default);
    }

    /// <param name="isAssigned">Decides for a column that is marked as changed with no old value to compare, as after Update().</param>
    private static void Refresh(EntityEntry entry, string name, object? stored, bool isAssigned = true)
    {
        var property = entry.Property(name);
        var isMarked = property.IsModified;
        var isHostsOwn = !Equals(property.OriginalValue, property.CurrentValue) || (isMarked && isAssigned);

        // The host made this column a concurrency token and has changed it. Its original value must stay, or EF would miss a conflict.
        if (property.Metadata.IsConcurrencyToken && isHostsOwn)
            return;
        if (!isHostsOwn)
            property.CurrentValue = stored;
        property.OriginalValue = stored;

        // A column that Update() marked stays marked, so that the save writes the row and counts it, as it would without us.
        if (entry.State != EntityState.Deleted)
            property.IsModified = isMarked || !Equals(stored, property.CurrentValue);
    }
}
