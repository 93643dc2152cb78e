using System.Runtime.CompilerServices;
using MemberValidator.Imports.Reading;
using MemberValidator.Imports.Running;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.Imports;

/// <summary>
/// Imports files from a host's own code. The work is done by the background job, as for the API. Null stands for an id that is unknown,
/// or whose client the current actor may not use. A request that is refused throws <see cref="RecordInvalidException"/>.
/// </summary>
public interface IImporter
{
    /// <summary>Stores the file and queues its import.</summary>
    /// <param name="clientId">The client whose list it is.</param>
    /// <param name="file">Read to its end from where it stands, and left open. It need not be seekable.</param>
    /// <param name="fileName">Shown in reports. It counts, too: "unsubscribed.csv" adds nobody.</param>
    /// <param name="permission">The statement that everyone in the file agreed. A dry run and a list of people who left need none.</param>
    /// <param name="choices">How to read the file; by default everything is detected.</param>
    /// <param name="dryRun">Only counts and reports.</param>
    /// <param name="cancellationToken">Stops the upload, and not the import.</param>
    Task<ImportResult?> StartAsync(
        long clientId, Stream file, string fileName, bool permission, ImportChoices? choices = null, bool dryRun = false,
        CancellationToken cancellationToken = default);

    Task<ImportResult?> FindAsync(long importId, CancellationToken cancellationToken = default);

    /// <summary>Returns once the import is no longer under way. Some instance of this app must be running its jobs.</summary>
    Task<ImportResult?> WaitAsync(long importId, CancellationToken cancellationToken = default);

    /// <summary>In the file's order.</summary>
    IAsyncEnumerable<RefusedRow> RefusedRowsAsync(long importId, CancellationToken cancellationToken = default);

    /// <summary>Takes, by each question's id, whether its rows are subscribed, and queues the import again for them.</summary>
    Task<ImportResult?> AnswerAsync(long importId, IReadOnlyDictionary<int, bool> answers, CancellationToken cancellationToken = default);

    /// <summary>Stops the import. The members added so far stay.</summary>
    Task<ImportResult?> CancelAsync(long importId, CancellationToken cancellationToken = default);

    /// <summary>What <see cref="UndoAsync"/> would do now. Changes nothing.</summary>
    Task<UndoCounts?> PreviewUndoAsync(long importId, CancellationToken cancellationToken = default);

    /// <summary>Starts to remove the members and suppressions that the import wrote. Whatever has happened to them since is kept.</summary>
    Task<ImportResult?> UndoAsync(long importId, CancellationToken cancellationToken = default);
}

[Scoped]
internal sealed class Importer(
    ImportDrafts drafts, ImportControl control, ImportReports reports, ImportEffects effects, IOptions<ImportOptions> options) : IImporter
{
    private const int PageSize = 1000;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    public async Task<ImportResult?> StartAsync(
        long clientId, Stream file, string fileName, bool permission, ImportChoices? choices, bool dryRun,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(file);
        var start = new ImportStart(permission, dryRun);
        control.RequirePermission(start, choices ??= new());

        // The copy stops just past the limit, which is enough for the draft to refuse it.
        await using var copy = ScratchFile.Create();
        await ScratchFile.CopyAsync(file, copy, options.Value.MaxFileBytes, cancellationToken);
        return await drafts.UploadAsync(clientId, fileName, copy, choices, cancellationToken) is { } draft
            ? Result(await control.StartAsync(draft.Record.Id, start, cancellationToken))
            : null;
    }

    public async Task<ImportResult?> FindAsync(long importId, CancellationToken cancellationToken) =>
        Result(await reports.FindAsync(importId, cancellationToken));

    public async Task<ImportResult?> WaitAsync(long importId, CancellationToken cancellationToken)
    {
        while (true)
        {
            if (await FindAsync(importId, cancellationToken) is var import && import is not { IsUnderWay: true })
                return import;
            await Task.Delay(PollInterval, cancellationToken);
        }
    }

    public async IAsyncEnumerable<RefusedRow> RefusedRowsAsync(long importId, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        if (await reports.FindAsync(importId, cancellationToken) is not { } import)
            yield break;
        await foreach (var page in reports.RefusedRows(import).InBatchesAsync(row => row.Id, PageSize, null, cancellationToken))
        {
            foreach (var row in page)
                yield return reports.Show(row);
        }
    }

    public async Task<ImportResult?> AnswerAsync(long importId, IReadOnlyDictionary<int, bool> answers, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(answers);
        return Result(await control.AnswerAsync(importId, answers, cancellationToken));
    }

    public async Task<ImportResult?> CancelAsync(long importId, CancellationToken cancellationToken) =>
        Result(await control.CancelAsync(importId, cancellationToken));

    public async Task<UndoCounts?> PreviewUndoAsync(long importId, CancellationToken cancellationToken) =>
        await reports.FindAsync(importId, cancellationToken) is { } import
            ? await effects.CountAsync(import.Record, cancellationToken)
            : null;

    public async Task<ImportResult?> UndoAsync(long importId, CancellationToken cancellationToken) =>
        Result(await control.UndoAsync(importId, cancellationToken));

    private static ImportResult? Result(ImportView? view) => view is null ? null : new(view);
}
