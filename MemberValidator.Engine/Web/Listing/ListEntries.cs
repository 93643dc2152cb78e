using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Web;

internal static class ListEntries
{
    /// <summary>
    /// Whether the same entry is stored already. Address rules and suppressions may be saved twice, but the pages and the API refuse a
    /// repeat, since removing one of two would seem to do nothing.
    /// </summary>
    public static async Task<bool> IsListedAsync(this DbContext db, EngineRecord record, CancellationToken cancellationToken) =>
        ListEntry.Of(record)?.StoredForm is { } value && record switch
        {
            AddressRuleBase rule => await db.Query<AddressRuleBase>().AnyAsync(
                each => each.Kind == rule.Kind && each.Value == value && each.Allows == rule.Allows && each.ClientId == rule.ClientId,
                cancellationToken),

            // A suppression that an import wrote does not count, since undoing that import would remove it.
            SuppressionBase suppression => await db.Query<SuppressionBase>().AnyAsync(
                each => each.Email == value && each.Reason == suppression.Reason && each.ClientId == suppression.ClientId
                    && each.ImportId == null,
                cancellationToken),
            _ => false,
        };
}
