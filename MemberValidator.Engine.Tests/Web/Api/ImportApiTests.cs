using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Members;

namespace MemberValidator.Engine.Tests.Web.Api;

public class ImportApiTests
{
    [Theory]
    [InlineData("GET", "clients/{client}/imports")]
    [InlineData("GET", "imports/{import}")]
    [InlineData("GET", "imports/{import}/refused")]
    [InlineData("GET", "imports/{import}/refused.csv")]
    [InlineData("POST", "imports/{import}/cancel")]
    [InlineData("GET", "imports/{import}/undo")]
    [InlineData("POST", "imports/{import}/undo", 202, "undone")]
    [InlineData("POST", "imports/{import}/answers", 422)]
    public async Task Route_is_open_to_the_imports_own_client_alone(
        string method, string template, int status = 200, string end = "completed")
    {
        await using var host = await TestHost.StartAsync();
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        var import = await host.UserOf(client).ImportAsync(client, "info@x.org");
        async Task<int> StatusAsync(ApiCaller caller, long clientId, long importId) => (await caller.SendAsync(
            HttpMethod.Parse(method), template.Replace("{client}", $"{clientId}").Replace("{import}", $"{importId}"))).Status;

        Assert.Equal(401, await StatusAsync(host.Anonymous, client, import.Id));
        Assert.Equal(404, await StatusAsync(host.UserOf(other), client, import.Id));
        Assert.Equal(404, await StatusAsync(host.Administrator, 999_999, 999_999));
        Assert.Equal(status, await StatusAsync(host.UserOf(client), client, import.Id));
        Assert.Equal(end, (await host.Administrator.EndOfAsync(import.Id))["status"]);
    }

    [Fact]
    public async Task Upload_that_can_be_refused_at_once_stores_nothing()
    {
        await using var host = await TestHost.StartAsync(setup: new() { Settings = { ["MemberValidator:Imports:MaxFileBytes"] = "100" } });
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var cutOff = new StringContent("--b\r\nContent-Disposition: form-data; name=file\r\n\r\na@x.org");
        cutOff.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b");

        Assert.Equal("401", (await host.Anonymous.UploadAsync(client, "a@x.org")).Outcome);
        Assert.Equal("404", (await host.UserOf(await host.AddClientAsync()).UploadAsync(client, "a@x.org")).Outcome);
        Assert.Equal("permission: permission", (await api.UploadAsync(client, "a@x.org", ("permission", "false"))).Outcome);
        Assert.Equal("file: empty", (await api.UploadAsync(client, "")).Outcome);
        Assert.Equal("file: other_format", (await api.UploadAsync(client, "%PDF-1.7")).Outcome);
        Assert.Equal("file: no_such_encoding", (await api.UploadAsync(client, "a@x.org", ("encoding", "nope"))).Outcome);
        Assert.Equal("400", (await api.UploadAsync(client, "a@x.org", ("dryRun", "ture"))).Outcome);
        Assert.Equal("400", (await api.UploadAsync(client, "a@x.org", ("everyoneLeft", "ture"))).Outcome);
        Assert.Equal("400", (await api.UploadAsync(client, "a@x.org", ("unclear", "maybe"))).Outcome);
        Assert.Equal("400", (await api.UploadAsync(client, "a@x.org", ("file", "b@x.org"))).Outcome);
        Assert.Equal("400", (await api.PostAsync($"clients/{client}/imports", new { file = "a@x.org" })).Outcome);
        Assert.Equal("400", (await api.PostAsync($"clients/{client}/imports", cutOff)).Outcome);
        var tooLarge = await api.UploadAsync(client, "a@x.org".PadRight(101));
        Assert.Equal((413, true), (tooLarge.Status, tooLarge["detail"].Contains("limit of 100 bytes")));
        Assert.Empty(await host.AllAsync<Import>());

        Assert.Equal("202", (await api.UploadAsync(client, "a@x.org".PadRight(100))).Outcome);
    }

    [Theory, Databases]
    public async Task Upload_above_the_servers_default_limit_is_imported(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var rows = Enumerable.Range(0, 1_100).Select(n => $"p{n}@x.org,{new string('n', 30_000)}\n");

        var import = await host.Administrator.ImportAsync(await host.AddClientAsync(), "email,notes\n" + string.Concat(rows));

        Assert.Equal("completed 1100 = 1100 + 0", import.Counts());
    }

    [Fact]
    public async Task Import_follows_the_callers_choices_and_says_what_it_read()
    {
        await using var host = await TestHost.StartAsync();

        var import = await host.Administrator.ImportAsync(
            await host.AddClientAsync(), "Email;Spare;Who\na@x.org;b@x.org;Bo Li", ("emailColumn", "Spare"), ("fullNameColumn", "C"));

        var (file, member) = (import.Json["file"], Assert.Single(await host.AllAsync<Member>()));
        Assert.Equal("csv semicolon utf-8 2 3",
            $"{file["format"]} {file["delimiter"]} {file["encoding"]} {file["emailColumn"]} {file["fullNameColumn"]}");
        Assert.Equal(("b@x.org", "Li"), (member.Email, member.LastName));
    }

    [Theory]
    [InlineData("%22q%22.csv")]
    [InlineData("\\\"q\\\".csv")]
    public async Task Upload_with_quotes_in_its_name_shows_them(string sent)
    {
        await using var host = await TestHost.StartAsync();
        var form = new StringContent(
            $"--b\r\nContent-Disposition: form-data; name=file; filename=\"{sent}\"\r\n\r\na@x.org\r\n"
            + "--b\r\nContent-Disposition: form-data; name=dryRun\r\n\r\ntrue\r\n--b--\r\n");
        form.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b");

        Assert.Equal("\"q\".csv", (await host.Administrator.PostAsync($"clients/{await host.AddClientAsync()}/imports", form))["fileName"]);
    }

    [Fact]
    public async Task Reports_tell_only_an_administrator_of_traps_and_reservations()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        await host.AddAsync(new SpamTrap { Value = "a@x.org" });
        await host.CertifyAsync(await host.AddClientAsync(exclusive: true), "b@x.org");

        var import = await host.Administrator.ImportAsync(client, "a@x.org\nb@x.org");

        Assert.Equal("1:spam_trap 2:exclusive", await host.Administrator.RefusedAsync(import));
        Assert.Equal("1:not_permitted 2:not_permitted", await host.UserOf(client).RefusedAsync(import));
        Assert.Equal("""{"not_permitted":2}""", (await host.UserOf(client).EndOfAsync(import.Id)).Json["reasons"].ToJsonString());
        foreach (var route in new[] { $"clients/{client}/imports", $"imports/{import.Id}/refused", $"imports/{import.Id}/refused.csv" })
        {
            Assert.Matches("trap|exclusive", (await host.Administrator.GetAsync(route)).Text);
            Assert.DoesNotMatch("trap|exclusive", (await host.UserOf(client).GetAsync(route)).Text);
        }
    }

    [Theory, Databases]
    public async Task Refused_csv_neutralises_formulas_and_survives_being_mended_and_uploaded(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (api, client) = (host.Administrator, await host.AddClientAsync());
        var import = await api.ImportAsync(client, "Vorname;Name;E-Mail;=Notiz\nAna;Ruiz;a@x.org\n=2+3;@Zoë, \"Z\";z.x.org;-1");

        var csv = (await api.GetAsync($"imports/{import.Id}/refused.csv")).Text;
        await api.ImportAsync(client, csv.Replace("z.x.org", "z@x.org"));

        Assert.Equal("Vorname,Name,E-Mail,'=Notiz,Row,Reason\r\n'=2+3,\"'@Zoë, \"\"Z\"\"\",z.x.org,'-1,3,is missing the @\r\n", csv);
        Assert.Equal("=2+3 @Zoë, \"Z\"", (await host.AllAsync<Member>()).Single(member => member.Email == "z@x.org").FullName);
    }
}
