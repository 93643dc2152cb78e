using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

internal static class Records
{
    /// <summary>An untracked copy, as the database has it now. A host's filters are ignored: a link's holder is not signed in.</summary>
    public static Task<T?> ReadAsync<T>(this DbContext db, long id, CancellationToken cancellationToken)
        where T : EngineRecord =>
        db.Query<T>().IgnoreQueryFilters().AsNoTracking().FirstOrDefaultAsync(record => record.Id == id, cancellationToken);

    /// <summary>The client's own suppressions of an address.</summary>
    public static IQueryable<SuppressionBase> SuppressionsOf(this DbContext db, string email, long clientId) =>
        db.Query<SuppressionBase>().IgnoreQueryFilters().Where(each => each.Email == email && each.ClientId == clientId);

    public static IQueryable<Confirmation> ConfirmationsOf(this DbContext db, long memberId) =>
        db.Query<Confirmation>().Where(each => each.MemberId == memberId);
}
