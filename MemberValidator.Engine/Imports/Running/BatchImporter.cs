using System.Text.Json;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Imports.Running;

/// <summary>Gives each row of one batch its outcome. Members, suppressions, refusals and the checkpoint commit together.</summary>
[Scoped]
internal sealed class BatchImporter(
    EngineDatabase database, MemberPipeline pipeline, Admission admission, BatchWriter writer, BatchInserter inserter, FileOptOuts optOuts,
    ImportLeases leases, RefusalTexts texts, OutcomeTally tally, IEnumerable<HostColumn> hostColumns)
{
    /// <summary>By the row's place in the batch: the refusals that are known before the pipeline runs.</summary>
    private readonly Dictionary<int, Refusal> _early = [];

    private (ImportBatch Batch, MemberBatch Judged) _checked;

    private DbContext Db => database.Context;

    public async Task CheckAsync(ImportBatch batch, CancellationToken cancellationToken)
    {
        var import = batch.Import;
        var mode = import.DryRun ? IntakeMode.DryRun : IntakeMode.Add;
        var intake = new Intake(mode, import.ClientId, MemberChannel.Import) { Permission = batch.Request.Permission };
        _checked = (batch, await pipeline.CheckAsync(intake, Members(batch), cancellationToken));
        _checked.Judged.AlsoSuppresses = batch.Rows.Any(FileOptOuts.IsMarked);
    }

    /// <summary>Commits the batch that was checked, and returns the checkpoint that follows it.</summary>
    public async Task<Progress> WriteAsync(Progress from, CancellationToken cancellationToken)
    {
        var (batch, judged) = _checked;
        var progress = from;
        async Task AttemptAsync() => progress = await StoreAsync(batch, judged, from, cancellationToken);

        if (batch.Import.DryRun)
        {
            await PretendAsync(judged, from.Added, cancellationToken);
            await Db.InTransactionAsync(AttemptAsync, cancellationToken);
            return progress;
        }

        await writer.WriteAsync(judged, AttemptAsync, cancellationToken);
        foreach (var (code, count) in _early.Values.CountBy(refusal => refusal.Code))
            tally.Record(MemberChannel.Import, code, count);
        return progress;
    }

    private List<MemberBase> Members(ImportBatch batch)
    {
        var columns = new HostColumns(hostColumns, batch.Layout);
        var members = new List<MemberBase>(batch.Rows.Count);
        foreach (var (place, row) in batch.Rows.Index())
        {
            if (!row.IsCandidate)
            {
                _early[place] = texts.Of(row.IsRepeat ? "duplicate" : "suppressed");
                continue;
            }

            var member = Db.New<MemberBase>();
            member.ImportId = batch.Import.Id;
            member.Email = row.Email ?? batch.Layout.EmailIn(row.Source);
            (member.FirstName, member.LastName) = batch.Layout.NameIn(row.Source);
            if (columns.Assign(member, row.Source) is { } heading)
                _early[place] = texts.OfUnreadableCell(heading);
            else
                members.Add(member);
        }
        return members;
    }

    /// <summary>Uses up the client's places as the earlier batches would have, and drops whatever a host's rules added.</summary>
    private async Task PretendAsync(MemberBatch judged, int addedBefore, CancellationToken cancellationToken)
    {
        judged.Facts.ActiveMembers += addedBefore;
        if (judged.Facts.Client?.MemberLimit is not null)
            await admission.SettleAsync(Db, judged, cancellationToken);
        Db.ChangeTracker.Clear();
    }

    private async Task<Progress> StoreAsync(ImportBatch batch, MemberBatch judged, Progress from, CancellationToken cancellationToken)
    {
        var stillActive = await optOuts.RecordAsync(batch, cancellationToken);
        foreach (var place in stillActive)
            _early[place] = texts.Of("taken");

        // First, so that a worker whose import was cancelled or taken over runs no callback of the host's.
        var refused = RefusedRows(batch, judged);
        var progress = from.After(batch.Rows.Count, refused, stillActive.Count);
        await leases.CheckpointAsync(batch.Import, from, progress, cancellationToken);

        if (!batch.Import.DryRun)
            await inserter.InsertAsync([.. judged.Accepted.Select(candidate => candidate.Member)], cancellationToken);
        await inserter.InsertAsync(refused, cancellationToken);
        return progress;
    }

    private List<ImportRowBase> RefusedRows(ImportBatch batch, MemberBatch judged)
    {
        var (refused, next) = (new List<ImportRowBase>(), 0);
        foreach (var (place, row) in batch.Rows.Index())
        {
            if ((_early.GetValueOrDefault(place) ?? Refusal.Of(judged.Candidates[next++])) is not { } refusal)
                continue;
            var stored = Db.New<ImportRowBase>();
            (stored.ImportId, stored.Row) = (batch.Import.Id, row.Source.Number);
            stored.Email = Excerpt.Of(row.Source[batch.Layout.Email], Lengths.Sentence);
            (stored.Code, stored.Message) = (Excerpt.Of(refusal.Code, Lengths.Code), Excerpt.Of(refusal.Message, Lengths.Sentence));
            stored.Cells = JsonSerializer.Serialize(row.Source.Cells);
            refused.Add(stored);
        }
        return refused;
    }
}
