using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Feedback;

/// <summary>How many members of one origin left one list on one UTC day, for one reason.</summary>
internal sealed record DepartureCount(
    DateTime Day, long ClientId, SuppressionReason Reason, MemberChannel? Channel, long? ImportId, long Total);

internal static class DepartureCounts
{
    /// <summary>
    /// Adds up two sources: the <see cref="Departure"/> rows that feedback and unsubscribe links write, and the status changes that have
    /// no such row, such as an unsubscribe by staff.
    /// </summary>
    /// <param name="clientId">Null for every client.</param>
    public static async Task<List<DepartureCount>> CountDeparturesAsync(
        this DbContext db, DateTime since, long? clientId, CancellationToken cancellationToken)
    {
        var departures = db.Query<Departure>();
        var counts = await departures.Where(each => each.At >= since && (clientId == null || each.ClientId == clientId))
            .GroupBy(each => new { each.At.Date, each.ClientId, each.Reason, each.Channel, each.ImportId })
            .Select(same => new DepartureCount(
                same.Key.Date, same.Key.ClientId, same.Key.Reason, same.Key.Channel, same.Key.ImportId, same.Count()))
            .ToListAsync(cancellationToken);

        foreach (var reason in Enum.GetValues<SuppressionReason>())
        {
            var code = StatusReasons.Of(Bar.KindOf(reason));
            var others =
                from change in db.Query<StatusChange>()
                where change.CreatedAt >= since && change.Reason == code
                    && change.FormerStatus == MemberStatus.Active && change.Status != MemberStatus.Active
                    && !departures.Any(each => each.MemberId == change.MemberId && each.Reason == reason
                        && each.CreatedAt.Date == change.CreatedAt.Date)
                join member in db.Query<MemberBase>() on change.MemberId equals member.Id
                where clientId == null || member.ClientId == clientId
                group change by new { change.CreatedAt.Date, member.ClientId, member.Channel, member.ImportId } into same
                select new { same.Key, Total = same.Count() };
            counts.AddRange((await others.ToListAsync(cancellationToken))
                .Select(each => new DepartureCount(
                    each.Key.Date, each.Key.ClientId, reason, each.Key.Channel, each.Key.ImportId, each.Total)));
        }

        return counts;
    }
}
