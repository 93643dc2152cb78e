using System.Globalization;
using MemberValidator.Imports.Running;
using MemberValidator.Jobs;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>Starts and cancels imports. Null stands for an id that is unknown or another client's.</summary>
[Scoped]
internal sealed class ImportControl(
    EngineDatabase database, ImportReports reports, ImportLeases leases, UploadStore uploads, JobSignal jobs, ICurrentActor currentActor,
    IRecordValidator validator)
{
    private DbContext Db => database.Context;

    /// <summary>
    /// Throws <see cref="RecordInvalidException"/> without the statement of permission, unless the host removed that rule.
    /// </summary>
    public void RequirePermission(bool permission)
    {
        if (permission || !validator.RulesOf(Db.EntityTypeOf<MemberBase>().ClrType)
            .Any(rule => rule.Name == RuleNames.Permission && rule.RunsOn(MemberChannel.Import.RuleContexts())))
        {
            return;
        }

        var errors = validator.NewErrors(Db.New<MemberBase>());
        errors.Add("Permission", "permission");
        throw new RecordInvalidException(errors.Record, errors);
    }

    /// <summary>
    /// Queues a draft. After a dry run that kept its upload, it queues a new import of the same file, so use the id that comes back.
    /// An import that cannot start, as after a second click, comes back as it is.
    /// </summary>
    public async Task<ImportView?> StartAsync(long id, ImportStart start, CancellationToken cancellationToken)
    {
        if (await reports.FindAsync(id, cancellationToken) is not { } found)
            return null;
        if (!found.CanStart)
            return found;
        RequirePermission(start.Permission);

        var actor = await currentActor.GetAsync();
        var request = ImportRequest.Of(found.Record) with
        {
            Permission = start.Permission,
            ByAdministrator = actor.IsAdministrator,
            Culture = CultureInfo.CurrentUICulture.Name,
            KeepsUpload = start is { DryRun: true, KeepsUpload: true },
        };
        var queued =
            await Db.InTransactionAsync(() => QueueAsync(found.Record, request, start.DryRun, actor, cancellationToken), cancellationToken);
        var view = await reports.FindAsync(queued, cancellationToken);
        await jobs.WakeAsync(ImportJob.Kind);
        return view;
    }

    /// <summary>
    /// Stops the import after its last whole batch, whose members stay, and deletes the upload. One that has ended is left.
    /// </summary>
    public async Task<ImportView?> CancelAsync(long id, CancellationToken cancellationToken)
    {
        if (await reports.FindAsync(id, cancellationToken) is not { } found)
            return null;
        await leases.CancelAsync(found.Record, cancellationToken);
        return await reports.FindAsync(id, cancellationToken);
    }

    private async Task<long> QueueAsync(
        ImportBase source, ImportRequest request, bool dryRun, Actor actor, CancellationToken cancellationToken)
    {
        // Whoever clears the date has the upload: a second click and the purge both lose.
        var waiting = Db.Query<ImportBase>().Where(import => import.Id == source.Id && import.UploadKeptUntil != null);
        if (await waiting.ExecuteUpdateAsync(
            set => set.SetProperty(import => import.UploadKeptUntil, (DateTime?)null), cancellationToken) == 0)
        {
            return source.Id;
        }

        var import = source.Status == ImportStatus.Draft
            ? await Db.Query<ImportBase>().AsTracking().FirstAsync(each => each.Id == source.Id, cancellationToken)
            : Db.Add(Db.New<ImportBase>()).Entity;
        (import.ClientId, import.FileName, import.FileSize) = (source.ClientId, source.FileName, source.FileSize);
        (import.Status, import.DryRun, import.App) = (ImportStatus.Queued, dryRun, jobs.App);
        (import.VouchedBy, import.Request) = (actor.Name, request.ToJson());
        await Db.SaveChangesAsync(cancellationToken);
        Db.Entry(import).State = EntityState.Detached;

        if (import.Id != source.Id)
            await uploads.MoveAsync(source.Id, import.Id, cancellationToken);
        return import.Id;
    }
}

/// <param name="Permission">The client's statement that everyone in the file agreed to get its mail.</param>
/// <param name="DryRun">Only counts and reports.</param>
/// <param name="KeepsUpload">Lets a dry run be followed by the import itself, for as long as a draft would last.</param>
internal sealed record ImportStart(bool Permission, bool DryRun = false, bool KeepsUpload = false);
