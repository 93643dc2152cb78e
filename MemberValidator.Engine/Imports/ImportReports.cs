using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>Imports and their refusals, as the current actor may see them. Codes are stored true, and masked here on the way out.</summary>
[Scoped]
internal sealed class ImportReports(EngineDatabase database, ICurrentActor currentActor, RefusalTexts texts, IEngineText text)
{
    // Until the actor is known, the safe assumption.
    private Audience _audience = Audience.Client;

    /// <summary>Null if there is no such import, or it is another client's.</summary>
    public async Task<ImportView?> FindAsync(long id, CancellationToken cancellationToken) =>
        await database.Context.Query<ImportBase>().AsNoTracking()
            .FirstOrDefaultAsync(import => import.Id == id, cancellationToken) is { } found
        && await MayUseAsync(found.ClientId)
            ? Show(found)
            : null;

    /// <summary>
    /// A client's imports but its drafts, to page through and <see cref="Show(ImportBase)"/>. Null for an unknown client.
    /// </summary>
    public async Task<IQueryable<ImportBase>?> OfClientAsync(long clientId, CancellationToken cancellationToken) =>
        await IsOwnClientAsync(clientId, cancellationToken)
            ? database.Context.Query<ImportBase>().AsNoTracking()
                .Where(import => import.ClientId == clientId && import.Status != ImportStatus.Draft)
            : null;

    public async Task<bool> IsOwnClientAsync(long clientId, CancellationToken cancellationToken) =>
        await MayUseAsync(clientId)
            && await database.Context.Query<ClientBase>().AnyAsync(client => client.Id == clientId, cancellationToken);

    /// <summary>In file order when ordered by id. Pass each through <see cref="Show(ImportRowBase)"/>.</summary>
    public IQueryable<ImportRowBase> RefusedRows(ImportView import) =>
        database.Context.Query<ImportRowBase>().AsNoTracking().Where(row => row.ImportId == import.Record.Id);

    public ImportView Show(ImportBase import)
    {
        var report = ImportReport.Of(import);
        var warnings = report.ActiveButMarked == 0
            ? report.Warnings
            : report.Warnings.Append(Notice.Of("active_but_marked", Notice.Count(report.ActiveButMarked)));
        var reasons =
            report.Reasons.GroupBy(reason => Shown(reason.Key), (code, each) => (Code: code, Count: each.Sum(reason => reason.Value)))
            .OrderByDescending(reason => reason.Count).ThenBy(reason => reason.Code, StringComparer.Ordinal);
        return new ImportView(import, report.Error?.In(text), [.. warnings.Select(warning => warning.In(text))], [.. reasons], report.File);
    }

    public RefusedRow Show(ImportRowBase row) => Shown(row.Code) is var code && code == row.Code
        ? new(row.Row, row.Email, code, row.Message)
        : new(row.Row, row.Email, code, texts.Of(code).Message);

    private string Shown(string code) => _audience == Audience.Administrator ? code : Disclosure.ForClient(code);

    private async Task<bool> MayUseAsync(long clientId)
    {
        var actor = await currentActor.GetAsync();
        _audience = Disclosure.AudienceOf(actor);
        return _audience == Audience.Administrator || actor.ClientId == clientId;
    }
}
