using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

internal static class OptInQueries
{
    /// <summary>The client's own suppressions of an address.</summary>
    public static IQueryable<SuppressionBase> SuppressionsOf(this DbContext db, string email, long clientId) =>
        db.Query<SuppressionBase>().IgnoreQueryFilters().Where(each => each.Email == email && each.ClientId == clientId);

    public static IQueryable<Confirmation> ConfirmationsOf(this DbContext db, long memberId) =>
        db.Query<Confirmation>().Where(each => each.MemberId == memberId);
}
