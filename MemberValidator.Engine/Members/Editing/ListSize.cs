using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>How many members a list has, by status.</summary>
/// <param name="Full">Whether it has reached its limit, and so turns signups away.</param>
internal sealed record ListSize(long Total, long Active, long Pending, long Unsubscribed, long Undeliverable, int? MemberLimit, bool Full)
{
    /// <summary>One pass over the client's part of an index.</summary>
    /// <param name="client">Null for all clients together.</param>
    public static async Task<ListSize> OfAsync(DbContext db, ClientBase? client, CancellationToken cancellationToken)
    {
        var counts = await new MemberFilter(client?.Id, null, null, null).Of(db.Query<MemberBase>())
            .GroupBy(member => member.Status).Select(members => new { members.Key, Count = members.LongCount() })
            .ToDictionaryAsync(each => each.Key, each => each.Count, cancellationToken);
        long Of(MemberStatus status) => counts.GetValueOrDefault(status);
        return new(
            counts.Values.Sum(), Of(MemberStatus.Active), Of(MemberStatus.Pending), Of(MemberStatus.Unsubscribed),
            Of(MemberStatus.Undeliverable), client?.MemberLimit, Of(MemberStatus.Active) >= client?.MemberLimit);
    }

    /// <summary>How many active members each of the clients has. One that has none is left out.</summary>
    public static Task<Dictionary<long, long>> ActiveByClientAsync(
        DbContext db, IEnumerable<long> clientIds, CancellationToken cancellationToken) =>
        db.Query<MemberBase>().WhereIn(db, member => member.ClientId, clientIds).Where(member => member.Status == MemberStatus.Active)
            .GroupBy(member => member.ClientId).Select(members => new { members.Key, Count = members.LongCount() })
            .ToDictionaryAsync(each => each.Key, each => each.Count, cancellationToken);
}
