using MemberValidator.Imports;
using MemberValidator.Imports.Running;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Imports;

public class ImportDraftTests
{
    [Theory, Databases]
    public async Task Draft_is_previewed_remapped_tried_and_then_imported_once(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var (drafts, control) = (scope.Get<ImportDrafts>(), scope.Get<ImportControl>());
        var id = (await drafts.PasteAsync(await host.AddClientAsync(), "Ana,a@x.org\nBo,info@x.org", new(), default)).Record.Id;

        Assert.Equal(2, (await drafts.PreviewAsync(id, null, default)).File.EmailColumn);
        Assert.Contains("no column", (await drafts.PreviewAsync(id, new() { EmailColumn = "9" }, default)).Error);
        Assert.Equal("Ana", (await drafts.PreviewAsync(id, new() { FirstNameColumn = "1" }, default)).Rows[0].FirstName);
        await Assert.ThrowsAsync<RecordInvalidException>(() => control.StartAsync(id, new(Permission: false), default));

        await control.StartAsync(id, new(Permission: false, DryRun: true, KeepsUpload: true), default);
        Assert.Equal("completed 2 = 1 + 1", (await host.Administrator.EndOfAsync(id)).Counts());
        Assert.Empty(await host.AllAsync<Member>());

        var real = await control.StartAsync(id, new(Permission: true), default);
        Assert.False((await control.StartAsync(id, new(Permission: true), default)).CanStart);
        Assert.Equal("completed 2 = 1 + 1", (await host.Administrator.EndOfAsync(real.Record.Id)).Counts());
        Assert.Equal("Ana", Assert.Single(await host.AllAsync<Member>()).FirstName);
        Assert.Equal(2, (await host.AllAsync<Import>()).Count);
        Assert.Empty(await host.AllAsync<ImportChunk>());
    }

    [Theory, Databases]
    public async Task Purge_deletes_only_uploads_past_their_time(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var client = await host.AddClientAsync();
        async Task<long> DraftAsync() => (await scope.Get<ImportDrafts>().PasteAsync(client, "a@x.org", new(), default)).Record.Id;
        var (_, tried, fresh) = (await DraftAsync(), await DraftAsync(), await DraftAsync());
        await scope.Get<ImportControl>().StartAsync(tried, new(Permission: true, DryRun: true, KeepsUpload: true), default);
        await host.Administrator.EndOfAsync(tried);
        await scope.Db.Set<Import>().Where(import => import.Id != fresh)
            .ExecuteUpdateAsync(set => set.SetProperty(import => import.UploadKeptUntil, DateTime.UnixEpoch));

        await scope.Get<UploadPurge>().RunAsync(default);

        Assert.Equal([tried, fresh], (await host.AllAsync<Import>()).Select(import => import.Id).Order());
        Assert.Equal(fresh, Assert.Single(await host.AllAsync<ImportChunk>()).ImportId);
        Assert.Null(await scope.Get<ImportDrafts>().PreviewAsync(tried, null, default));
    }
}
