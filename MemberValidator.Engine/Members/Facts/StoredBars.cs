using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;

namespace MemberValidator.Members;

/// <summary>Reads what bars the addresses of stored members, for every client at once, and what waives it.</summary>
internal static class StoredBars
{
    /// <summary>The suppressions and traps.</summary>
    public static async Task<Bars> LoadBarsAsync(this DbContext db, string[] emails, CancellationToken cancellationToken)
    {
        var suppressions = await db.Query<SuppressionBase>().IgnoreQueryFilters().WhereIn(db, each => each.Email, emails)
            .Select(each => new { each.Email, each.ClientId, each.Reason, each.CreatedAt, each.ByOwner, each.ImportId })
            .ToListAsync(cancellationToken);
        var traps = await db.Query<SpamTrapBase>().IgnoreQueryFilters()
            .WhereIn(db, trap => trap.Value, Bars.WithAndWithoutTags(emails).Concat(Domains.Enclosing(emails)))
            .Select(trap => new Bar(trap.Value, BarKind.SpamTrap, trap.CreatedAt, null)).ToListAsync(cancellationToken);
        return new Bars(traps.Concat(suppressions.Select(each => new Bar(each.Email, Bar.KindOf(each.Reason), each.CreatedAt, each.ClientId)
        {
            ByOwner = each.ByOwner || each.Reason == SuppressionReason.Complained,
            ImportId = each.ImportId,
        })));
    }

    public static Task<Dictionary<string, StoredVerdict>> LoadBadVerdictsAsync(
        this DbContext db, string[] emails, CancellationToken cancellationToken) =>
        db.Query<EmailAddressBase>().IgnoreQueryFilters().AsNoTracking().WhereIn(db, row => row.Address, emails)
            .Where(row => row.Verdict == Verdict.Undeliverable || row.Verdict == Verdict.SpamTrap)
            .ToDictionaryAsync(row => row.Address, StoredVerdict.Of, cancellationToken);

    /// <summary>The overrides that still waive something: made for the member's present address, with nothing learnt since.</summary>
    public static IQueryable<OverrideBase> OverridesInForce(this DbContext db) =>
        from made in db.Query<OverrideBase>().IgnoreQueryFilters()
        join member in db.Query<MemberBase>() on made.MemberId equals member.Id
        where made.WaiverEndedAt == null && (made.OverriddenEmail == null || made.OverriddenEmail == member.Email)
        select made;

    /// <summary>When the latest such override was made, by member.</summary>
    public static async Task<Dictionary<long, DateTime?>> OverrideTimesAsync(
        this DbContext db, IEnumerable<long> memberIds, CancellationToken cancellationToken)
    {
        var overrides = await db.OverridesInForce().WhereIn(db, made => made.MemberId, memberIds)
            .Select(made => new { made.MemberId, made.CreatedAt }).ToListAsync(cancellationToken);
        return overrides.GroupBy(made => made.MemberId).ToDictionary(own => own.Key, own => (DateTime?)own.Max(made => made.CreatedAt));
    }
}
