using System.Text;
using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Reading;
using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.Extensions.Options;

namespace MemberValidator.Imports;

/// <summary>
/// Stores uploads, and shows how they would be read. A draft does nothing until <see cref="ImportControl"/> starts it.
/// Null stands for an id that is unknown or another client's.
/// </summary>
[Scoped]
internal sealed class ImportDrafts(
    EngineDatabase database, UploadStore uploads, ImportReports reports, JobSignal jobs, IRecordValidator validator, IEngineText text,
    IOptions<ImportOptions> options, TimeProvider clock)
{
    public const string FileField = "File";

    private const int PreviewRows = 10;
    private const int PreviewCellLength = 200;

    private DbContext Db => database.Context;

    /// <summary>Takes a seekable stream. Throws <see cref="RecordInvalidException"/> for a file that can be refused at once.</summary>
    public async Task<ImportView?> UploadAsync(
        long clientId, string? fileName, Stream file, ImportChoices choices, CancellationToken cancellationToken)
    {
        if (!await reports.IsOwnClientAsync(clientId, cancellationToken))
            return null;

        var draft = Db.New<ImportBase>();
        Check(draft, file, choices);
        (draft.ClientId, draft.FileSize, draft.App) = (clientId, file.Length, jobs.App);
        draft.FileName =
            Excerpt.Of(string.Concat((fileName ?? "").Split('/', '\\')[^1].Where(c => !char.IsControl(c))), ImportBase.FileNameLength);
        draft.Request = new ImportRequest { Choices = choices }.ToJson();
        draft.UploadKeptUntil = clock.GetUtcNow().UtcDateTime + options.Value.DraftLifetime;

        Db.Add(draft);
        await Db.SaveChangesAsync(cancellationToken);
        Db.Entry(draft).State = EntityState.Detached;
        await uploads.SaveAsync(draft.Id, file, cancellationToken);
        return reports.Show(draft);
    }

    public Task<ImportView?> PasteAsync(long clientId, string addresses, CancellationToken cancellationToken) =>
        UploadAsync(clientId, text["imports.pasted"], new MemoryStream(Encoding.UTF8.GetBytes(addresses)), new(), cancellationToken);

    /// <summary>Reads the whole file. New choices are kept for the start; null keeps the last ones. Null if the upload is gone.</summary>
    public async Task<ImportPreview?> PreviewAsync(long id, ImportChoices? choices, CancellationToken cancellationToken)
    {
        if (await reports.FindAsync(id, cancellationToken) is not { CanStart: true, Record: var draft })
            return null;

        var request = ImportRequest.Of(draft);
        choices ??= request.Choices;
        if (choices != request.Choices)
        {
            var json = (request with { Choices = choices }).ToJson();
            var row = Db.Query<ImportBase>().Where(import => import.Id == id && import.UploadKeptUntil != null);
            await Db.InTransactionAsync(
                () => row.ExecuteUpdateAsync(set => set.SetProperty(import => import.Request, json), cancellationToken), cancellationToken);
        }

        try
        {
            await using var file = await uploads.OpenAsync(draft, cancellationToken);
            using var sheet = Spreadsheet.Open(file, choices, options.Value, cancellationToken);
            return new(
                choices, null, DetectedFile.Of(sheet), sheet.Survey.Rows, [.. sheet.Warnings.Select(warning => warning.In(text))],
                [.. sheet.Rows.Take(PreviewRows).Select(row => Preview(sheet.Layout, row))]);
        }
        catch (UnreadableFileException unreadable)
        {
            return new(choices, unreadable.Notice.In(text), null, 0, [], []);
        }
    }

    private static PreviewRow Preview(Layout layout, SheetRow whole)
    {
        var row = whole with { Cells = [.. whole.Cells.Select(cell => Excerpt.Of(cell, PreviewCellLength))] };
        var (first, last) = layout.NameIn(row);
        return new(row.Number, row.Cells, layout.EmailIn(row), first, last, layout.OptOutIn(row) != OptOut.None);
    }

    private void Check(ImportBase draft, Stream file, ImportChoices choices)
    {
        try
        {
            if (file.Length > options.Value.MaxFileBytes)
                throw new UnreadableFileException("file_too_large", Notice.Size(options.Value.MaxFileBytes));
            FileFormats.Detect(file);
            _ = choices.Encoding is { } encoding ? TextEncodings.Named(encoding) : null;
            _ = choices.Delimiter is { } delimiter ? Delimiters.Named(delimiter) : default;
        }
        catch (UnreadableFileException unreadable)
        {
            var errors = validator.NewErrors(draft);
            var error = errors.Add(FileField, unreadable.Notice.Key);
            (error.Write, error.IsSentence) = (_ => unreadable.Notice.In(text), true);
            throw new RecordInvalidException(errors.Record, errors);
        }
    }
}
