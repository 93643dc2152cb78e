using MemberValidator.Imports.Columns;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Imports.Running;

/// <summary>Turns the rows that a file marks as not subscribed into suppressions, for that client alone.</summary>
[Scoped]
internal sealed class FileOptOuts(EngineDatabase database, BatchInserter inserter)
{
    /// <summary>Returns the places in the batch of those who are active members, and so are left alone.</summary>
    public async Task<List<int>> RecordAsync(ImportBatch batch, CancellationToken cancellationToken)
    {
        var marked = batch.Rows.Index().Where(each => each.Item is { IsRepeat: false, OptOut: not OptOut.None, Email: not null }).ToList();
        if (marked.Count == 0)
            return [];

        var (db, clientId) = (database.Context, batch.Import.ClientId);
        string[] emails = [.. marked.Select(each => each.Item.Email!)];
        var facts = await FactQuery.LoadAsync(db, clientId, emails, leaving: null, cancellationToken);
        var byActivity = marked.ToLookup(each => facts.MemberWith(each.Item.Email!)?.Status == MemberStatus.Active);
        if (!batch.Import.DryRun)
        {
            // Filtered by client here, so that the database goes by the addresses and never reads all of a client's rows.
            var stored = await db.Query<SuppressionBase>().IgnoreQueryFilters().Where(each => EF.Parameter(emails).Contains(each.Email))
                .Select(each => new { each.Email, each.ClientId }).ToListAsync(cancellationToken);
            var known = stored.Where(each => each.ClientId == clientId).Select(each => each.Email).ToHashSet();
            var rows = byActivity[false].Select(each => each.Item).Where(row => !known.Contains(row.Email!));
            await inserter.InsertAsync([.. rows.Select(row => Suppression(clientId, row))], cancellationToken);
        }
        return [.. byActivity[true].Select(each => each.Index)];
    }

    private SuppressionBase Suppression(long clientId, SortedRow row)
    {
        var suppression = database.Context.New<SuppressionBase>();
        (suppression.ClientId, suppression.Email) = (clientId, row.Email!);
        suppression.Reason = row.OptOut switch
        {
            OptOut.Bounced => SuppressionReason.Bounced,
            OptOut.Complained => SuppressionReason.Complained,
            _ => SuppressionReason.Unsubscribed,
        };
        return suppression;
    }
}
