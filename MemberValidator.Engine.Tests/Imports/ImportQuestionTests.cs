using MemberValidator.Engine.Tests.Members;
using MemberValidator.Models;
using static MemberValidator.Engine.Tests.Imports.ImportScenarios;

namespace MemberValidator.Engine.Tests.Imports;

public class ImportQuestionTests
{
    private const string Form =
        "email,name,Hear from us?\na@x.org,Ana Ruiz,Yes\nb@x.org,Bo,No\ninfo@x.org,,yes\nc@x.org,Cy,Yes\nA@x.org,,Yes";

    [Theory, Databases]
    public async Task Answers_add_the_held_rows_through_the_rules_and_a_no_suppresses_nobody(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider, InBatchesOf(2));
        var client = await host.AddClientAsync();
        var api = host.UserOf(client);

        var import = await api.ImportAsync(client, Form);
        Assert.Equal(["3 Hear from us?=Yes x3", "3 Hear from us?=No x1"], import.Questions());
        Assert.Equal("2:unclear 3:unclear 4:unclear 5:unclear 6:duplicate", await api.RefusedAsync(import));
        Assert.Empty(await host.EmailsAsync());

        await host.SuppressAsync(client, SuppressionReason.Bounced, "c@x.org");
        import = await api.AnswerAsync(import, ("Yes", true));
        Assert.Equal(["3 Hear from us?=No x1"], import.Questions());

        import = await api.AnswerAsync(import, ("No", false));
        Assert.Equal(
            ("completed 5 = 1 + 4", "3:suppressed 4:role 5:suppressed 6:duplicate"), (import.Counts(), await api.RefusedAsync(import)));
        Assert.Equal("""{"suppressed":2,"duplicate":1,"role":1}""", import.Json["reasons"].ToJsonString());
        Assert.Empty(import.Questions());
        Assert.Equal([("Ana Ruiz", import.Id)], (await host.AllAsync<Member>()).Select(member => (member.FullName, member.ImportId.Value)));
        Assert.Equal("ok", await host.OutcomeAsync(client, "b@x.org"));
    }

    [Theory, Databases]
    public async Task Row_under_two_questions_needs_both_yeses_but_only_one_no(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var api = host.Administrator;
        var import =
            await api.ImportAsync(await host.AddClientAsync(), "email,GDPR,Status\na@x.org,Y,Moved\nb@x.org,N,Moved\nc@x.org,Y,Active");

        import = await api.AnswerAsync(import, ("Y", true), ("N", false));
        Assert.Equal(["3 Status=Moved x1"], import.Questions());
        Assert.Equal(["c@x.org"], await host.EmailsAsync());

        await api.AnswerAsync(import, ("Moved", true));
        Assert.Equal(["a@x.org", "c@x.org"], await host.EmailsAsync());
    }

    [Theory]
    [InlineData("subscribed", "4:role 6:duplicate")]
    [InlineData("not_subscribed", "2:suppressed 3:suppressed 4:suppressed 5:suppressed 6:duplicate")]
    public async Task Unclear_field_answers_every_question_beforehand(string answer, string refused)
    {
        await using var host = await TestHost.StartAsync();

        var import = await host.Administrator.ImportAsync(await host.AddClientAsync(), Form, ("unclear", answer));

        Assert.Equal(refused, await host.Administrator.RefusedAsync(import));
        Assert.Empty(import.Questions());
        Assert.Empty(await host.SuppressionsAsync());
    }

    [Fact]
    public async Task Answers_that_are_malformed_unknown_or_repeated_change_nothing()
    {
        await using var host = await TestHost.StartAsync();
        var api = host.Administrator;
        var import = await api.ImportAsync(await host.AddClientAsync(), Form);
        var id = (int)import.Json["questions"][0]["id"];
        async Task<string> PostAsync(params object[] answers) =>
            (await api.PostAsync($"imports/{import.Id}/answers", new { answers })).Outcome;

        Assert.Equal("400", await PostAsync(new { id }));
        Assert.Equal("400", await PostAsync(new { id, subscribed = true }, new { id, subscribed = false }));
        Assert.Equal("answers: no_such_question", await PostAsync(new { id, subscribed = true }, new { id = 7, subscribed = true }));
        Assert.Empty(await host.EmailsAsync());

        await api.AnswerAsync(import, ("Yes", true));
        Assert.Equal("202", await PostAsync(new { id, subscribed = true }));
        Assert.Equal("answers: no_such_question", await PostAsync(new { id, subscribed = false }));
        Assert.Equal("completed 5 = 2 + 3", (await api.EndOfAsync(import.Id)).Counts());
    }

    [Fact]
    public async Task Answers_to_a_dry_run_add_nobody()
    {
        await using var host = await TestHost.StartAsync();
        var dry = await host.Administrator.ImportAsync(await host.AddClientAsync(), Form, ("dryRun", "true"));

        Assert.Equal("completed 5 = 2 + 3", (await host.Administrator.AnswerAsync(dry, ("Yes", true))).Counts());
        Assert.Empty(await host.EmailsAsync());
    }

    [Theory]
    [InlineData("former members.csv", "The name of the file=former members.csv x1")]
    [InlineData("nonsubscribed.csv", null)]
    public async Task Refused_file_of_rows_that_a_name_kept_out_adds_nobody_when_uploaded(string name, string? question)
    {
        await using var host = await TestHost.StartAsync();
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var import = await api.EndOfAsync((await api.UploadAsync(client, name, "email\na@x.org"u8.ToArray())).Id);

        var again = await api.ImportAsync(client, (await api.GetAsync($"imports/{import.Id}/refused.csv")).Text);

        Assert.Equal(question, import.Questions().SingleOrDefault());
        Assert.Equal("2:unclear", await api.RefusedAsync(again));
        Assert.Empty(await host.SuppressionsAsync());
    }

    [Theory, Databases]
    public async Task Mailchimps_archive_suppresses_its_leavers_for_their_own_reasons(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var upload =
            await host.Administrator.UploadAsync(await host.AddClientAsync(), SampleFiles.Case("mailchimp-audience-export.zip", "lists"));

        Assert.Equal("completed 3 = 1 + 2", (await host.Administrator.EndOfAsync(upload.Id)).Counts());
        Assert.Equal(["bo@example.org Unsubscribed", "cy@example.org Bounced"], await host.SuppressionsAsync());
    }

    [Theory, Databases]
    public async Task Everyone_left_needs_no_permission_and_takes_that_clients_members_off(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.Administrator.ImportAsync(client, "a@x.org\nstays@x.org");
        await host.CertifyAsync(other, "b@x.org");
        var (file, api) = ("email,subscribed\nA@x.org,yes\nb@x.org; info@x.org,\nc.x.org,", host.UserOf(client));

        var dry = await api.ImportAsync(client, file, ("everyoneLeft", "true"), ("dryRun", "true"));
        Assert.Equal("1", dry["takenOff"]);
        Assert.Empty(await host.SuppressionsAsync());

        var import = await api.ImportAsync(client, file, ("everyoneLeft", "true"), ("permission", "false"));
        Assert.Equal("2:suppressed 3:suppressed 3:suppressed 4:invalid", await api.RefusedAsync(import));
        Assert.Equal(["a@x.org Unsubscribed", "b@x.org Active", "stays@x.org Active"], await host.StandingsAsync());
        Assert.Equal(["a@x.org Unsubscribed", "b@x.org Unsubscribed", "info@x.org Unsubscribed"], await host.SuppressionsAsync());
    }

    [Theory]
    [InlineData("Members", "Unsubscribed", "2:b@x.org!Unsubscribed")]
    [InlineData("2025", "2026", "2:a@x.org!Unsubscribed 2:b@x.org!Unsubscribed")]
    public void Everyone_left_takes_every_sheet_unless_one_is_named_for_leavers(string first, string second, string rows) => Assert.Equal(
        rows, SampleFiles.Read(SampleFiles.Xlsx((first, "Email\na@x.org"), (second, "Email\nb@x.org")), new() { EveryoneLeft = true }));
}
