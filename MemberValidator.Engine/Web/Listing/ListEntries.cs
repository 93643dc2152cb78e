using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Web;

internal static class ListEntries
{
    /// <summary>For the lists whose rules allow a repeat, which would make removing an entry seem to do nothing.</summary>
    public static async Task<bool> IsListedAsync(this DbContext db, EngineRecord record, CancellationToken cancellationToken) =>
        ListEntry.Of(record)?.StoredForm is { } value && record switch
        {
            AddressRuleBase rule => await db.Query<AddressRuleBase>().AnyAsync(
                each => each.Kind == rule.Kind && each.Value == value && each.Allows == rule.Allows && each.ClientId == rule.ClientId,
                cancellationToken),

            // An import's own row goes when that import is undone.
            SuppressionBase suppression => await db.Query<SuppressionBase>().AnyAsync(
                each => each.Email == value && each.Reason == suppression.Reason && each.ClientId == suppression.ClientId
                    && each.ImportId == null,
                cancellationToken),
            _ => false,
        };
}
