using System.IO.Compression;
using MemberValidator.Imports;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Imports;

public class ImporterTests
{
    [Theory, Databases]
    public async Task Hosts_code_imports_answers_and_undoes_with_no_request(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await using var scope = host.Scope();
        var importer = scope.Get<IImporter>();
        var packed = SampleFiles.Gzip("email,Hear from us?\na@x.org,Yes\nb@x.org,No"u8.ToArray());
        await using var unseekable = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);

        var id = (await importer.StartAsync(await host.AddClientAsync(), unseekable, "form.csv", permission: true)).Id;
        var questions = (await importer.WaitAsync(id)).Questions;
        await importer.AnswerAsync(id, questions.ToDictionary(question => question.Id, question => question.Value == "Yes"));

        Assert.Equal(1, (await importer.WaitAsync(id)).Added);
        Assert.Equal("is marked as not subscribed", Assert.Single(await importer.RefusedRowsAsync(id).ToListAsync()).Message);
        Assert.Equal(new UndoCounts(MembersRemoved: 1), await importer.PreviewUndoAsync(id));
        await importer.UndoAsync(id);
        Assert.Equal(ImportStatus.Undone, (await importer.WaitAsync(id)).Status);
        Assert.Empty(await host.EmailsAsync());
    }

    [Fact]
    public async Task Start_without_permission_past_the_limit_or_for_another_client_stores_nothing()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:Imports:MaxFileBytes"] = "100" } });
        await using var scope = host.Scope();
        var (importer, client) = (scope.Get<IImporter>(), await host.AddClientAsync());
        Task<ImportResult> StartAsync(int size, bool permission) =>
            importer.StartAsync(client, new MemoryStream(SampleFiles.Utf8("a@x.org".PadRight(size))), "list.csv", permission);

        Assert.Equal("permission", (await Assert.ThrowsAsync<RecordInvalidException>(() => StartAsync(10, false))).Errors.Single().Code);
        Assert.Equal(
            "file_too_large", (await Assert.ThrowsAsync<RecordInvalidException>(() => StartAsync(101, true))).Errors.Single().Code);
        scope.Get<ICurrentActor>().ActAs(new Actor("Stranger", ClientId: client + 1));
        Assert.Null(await StartAsync(10, true));
        Assert.Empty(await host.AllAsync<Import>());
    }
}
