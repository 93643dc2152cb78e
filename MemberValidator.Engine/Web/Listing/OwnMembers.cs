using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Web;

internal static class OwnMembers
{
    /// <summary>The member, tracked. Null if there is none, or it is on a list that the actor may not use.</summary>
    public static async Task<MemberBase?> FindOwnMemberAsync(this DbContext db, long id, Actor actor, CancellationToken token) =>
        await db.FindRecordAsync<MemberBase>(id, token) is { } member && actor.MayUse(member.ClientId) ? member : null;
}
