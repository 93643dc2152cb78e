using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.Imports.Running;

/// <summary>
/// Takes back what an import wrote, a batch to a transaction. What is done drops out of its queries, so it can resume anywhere.
/// </summary>
[Scoped]
internal sealed class UndoRun(ImportEffects effects, IServiceScopeFactory scopes, IOptions<ImportOptions> options)
{
    // Each record goes through the change tracker, so that a host's callbacks see it.
    private const int MostInBatch = 1_000;

    public async Task<ImportReport> RunAsync(ImportBase import, ImportRequest request, CancellationToken cancellationToken)
    {
        var progress = Progress.Of(import);
        progress = progress with { Report = progress.Report with { Error = null, Undone = progress.Report.Undone ?? new() } };

        await WalkAsync(effects.Removable(import), (batch, ids) => batch.RemoveMembersAsync(import, ids, cancellationToken),
            (done, count) => done with { MembersRemoved = done.MembersRemoved + count });
        await WalkAsync(effects.Suppressions(import), (batch, ids) => batch.RemoveSuppressionsAsync(import, ids, cancellationToken),
            (done, count) => done with { SuppressionsRemoved = done.SuppressionsRemoved + count });
        await WalkAsync(effects.TakenOff(import), (batch, ids) => batch.PutBackAsync(import, ids, cancellationToken),
            (done, count) => done with { MembersPutBack = done.MembersPutBack + count });

        var kept = await effects.Added(import).CountAsync(cancellationToken);
        return progress.Report with { Questions = [], Undone = progress.Report.Undone! with { MembersKept = kept } };

        async Task WalkAsync(
            IQueryable<EngineRecord> records, Func<UndoBatch, List<long>, Task<int>> step, Func<UndoCounts, int, UndoCounts> add)
        {
            var size = Math.Min(options.Value.BatchSize, MostInBatch);
            await foreach (var ids in records.Select(record => record.Id).InBatchesAsync(id => id, size, null, cancellationToken))
            {
                await using var scope = scopes.CreateScopeFor(request.ActorOf(import));
                var batch = scope.ServiceProvider.GetRequiredService<UndoBatch>();
                progress = await batch.CommitAsync(
                    import, progress, ids, async done => add(done, await step(batch, ids)), cancellationToken);
            }
        }
    }
}

/// <summary>One transaction of an undo.</summary>
[Scoped]
internal sealed class UndoBatch(EngineDatabase database, ImportEffects effects, ImportLeases leases, Reviver reviver)
{
    private DbContext Db => database.Context;

    /// <summary>A record whose change a host's callback halts is taken out of <paramref name="ids"/>, and stays as it is.</summary>
    public async Task<Progress> CommitAsync(
        ImportBase import, Progress before, List<long> ids, Func<UndoCounts, Task<UndoCounts>> step, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await Db.InTransactionAsync(AttemptAsync, cancellationToken);
            }
            catch (RecordInvalidException) when (ids.RemoveAll(Halted().Contains) > 0)
            {
            }
        }

        async Task<Progress> AttemptAsync()
        {
            Db.ChangeTracker.Clear();
            var after = before with { Report = before.Report with { Undone = await step(before.Report.Undone!) } };
            await leases.CheckpointAsync(import, before, after, cancellationToken);
            return after;
        }
    }

    public async Task<int> RemoveMembersAsync(ImportBase import, List<long> ids, CancellationToken cancellationToken)
    {
        // The delete would lock the addresses itself, but after the rows, and so could deadlock with an opt-out.
        var emails = await Db.AllMembers().WhereIn(Db, member => member.Id, ids).Select(member => member.Email)
            .ToListAsync(cancellationToken);
        await Db.LockAddressesToAdmitAsync(emails, cancellationToken);

        // Asked again under their locks, since one may have left or confirmed a moment ago.
        await Db.LockRowsAsync<MemberBase>(ids, cancellationToken);
        return await RemoveAsync(effects.Removable(import), ids, cancellationToken);
    }

    public Task<int> RemoveSuppressionsAsync(ImportBase import, List<long> ids, CancellationToken cancellationToken) =>
        RemoveAsync(effects.Suppressions(import), ids, cancellationToken);

    public async Task<int> PutBackAsync(ImportBase import, List<long> ids, CancellationToken cancellationToken)
    {
        var cause = new Cause(StatusReasons.ImportUndone) { ImportId = import.Id };
        var errors = await reviver.ReviveAsync(ids, member => member.Status == MemberStatus.Unsubscribed, cause, cancellationToken);
        return errors.Values.Count(each => each.IsEmpty);
    }

    private async Task<int> RemoveAsync<T>(IQueryable<T> records, List<long> ids, CancellationToken cancellationToken)
        where T : EngineRecord
    {
        var found = await records.WhereIn(Db, record => record.Id, ids).AsTracking().ToListAsync(cancellationToken);
        Db.RemoveRange(found);
        await Db.SaveChangesAsync(cancellationToken);
        return found.Count;
    }

    private HashSet<long> Halted() =>
        [.. SaveState.Of(Db).Refusals.Select(refusal => refusal.Record).OfType<EngineRecord>().Select(each => each.Id)];
}
