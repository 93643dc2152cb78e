using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Locks that last until the transaction ends. Each is an update that changes nothing, which every database honours.</summary>
internal static class RowLocks
{
    /// <summary>
    /// Makes exclusive clients take turns, since no index can stop two of them from adding one address. They all lock the
    /// oldest client's row. Take this before any other client's lock, so that locks are always taken in id order.
    /// </summary>
    public static Task LockReservationsAsync(this DbContext db, CancellationToken cancellationToken)
    {
        var clients = db.Query<ClientBase>().IgnoreQueryFilters();
        return LockAsync(clients.Where(client => client.Id == clients.Min(any => any.Id)), cancellationToken);
    }

    public static Task LockClientAsync(this DbContext db, long id, CancellationToken cancellationToken) =>
        LockAsync(db.Query<ClientBase>().IgnoreQueryFilters().Where(client => client.Id == id), cancellationToken);

    /// <summary>The member, tracked, with the status that it has now and keeps until the transaction ends; null if it is gone.</summary>
    public static async Task<MemberBase?> LockMemberAsync(this DbContext db, long id, CancellationToken cancellationToken)
    {
        var row = db.Query<MemberBase>().IgnoreQueryFilters().Where(member => member.Id == id);
        if (await row.ExecuteUpdateAsync(set => set.SetProperty(member => member.Status, member => member.Status), cancellationToken) == 0)
            return null;

        // A context that tracks the member already would keep its old status.
        var found = await row.AsTracking().Select(member => new { Member = member, member.Status }).SingleAsync(cancellationToken);
        var status = db.Entry(found.Member).Property(member => member.Status);
        (status.CurrentValue, status.OriginalValue, status.IsModified) = (found.Status, found.Status, false);
        return found.Member;
    }

    private static Task<int> LockAsync(IQueryable<ClientBase> clients, CancellationToken cancellationToken) =>
        clients.ExecuteUpdateAsync(set => set.SetProperty(client => client.Exclusive, client => client.Exclusive), cancellationToken);
}
