extern alias sample;

using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using sample::OverridesSample;
using sample::OverridesSample.Data;

namespace MemberValidator.Engine.Tests.Hosts.Sample;

/// <summary>overrides-sample in this process, with its own appsettings.json, on a database that its migrations make.</summary>
internal sealed class SampleHost(WebApplication app, TestDatabase database, string mailFolder) : IAsyncDisposable
{
    public const string Project = "overrides-sample";

    public Uri Url => new(app.Urls.Single());

    /// <summary>The member of staff named Kim.</summary>
    public ApiCaller Staff => new(Url, TestHost.AdministratorKey);

    public ApiCaller Anonymous => new(Url, null);

    public TestDatabase Database => database;

    public long ClientId { get; private set; }

    public static async Task<SampleHost> StartAsync(
        Provider provider = Provider.Sqlite, Dictionary<string, string> settings = null, Action<MemberValidatorBuilder> engine = null)
    {
        Assert.SkipWhen(provider == Provider.SqlServer, "The sample has no migrations for SQL Server.");
        var database = await TestDatabase.EmptyAsync(provider);
        var mailFolder = Directory.CreateTempSubdirectory("member-validator-mail-").FullName;
        var builder = SampleApp.CreateBuilder(new WebApplicationOptions
        {
            Args =
            [
                "--urls=http://127.0.0.1:0", "--hostBuilder:reloadConfigOnChange=false", $"--Database:Provider={provider}",
                $"--ConnectionStrings:Default={database.ConnectionString}", $"--Gazette:StaffKeys:Kim={TestHost.AdministratorKey}",
                $"--MemberValidator:Mail:PickupDirectory={mailFolder}", .. (settings ?? []).Select(each => $"--{each.Key}={each.Value}"),
            ],
            ApplicationName = Project,
            EnvironmentName = "Production",
            ContentRootPath = Repository.PathTo(Project),
        });
        builder.Host.UseDefaultServiceProvider(options => options.ValidateScopes = true);
        builder.Logging.ClearProviders().AddProvider(new TestOutputLogger(TestContext.Current.TestOutputHelper));
        engine?.Invoke(builder.Services.AddMemberValidator());

        var app = builder.Build();
        await app.MigrateAsync();
        app.MapSample();
        await app.StartAsync();
        var host = new SampleHost(app, database, mailFolder);
        host.ClientId = (await host.Staff.PostAsync("clients", new { name = "Weekly" })).Id;
        return host;
    }

    public Task<ApiReply> AddAsync(string email, string channel = "admin", string firstName = null) =>
        Staff.PostAsync($"clients/{ClientId}/members", new { email, channel, firstName, permission = true });

    public Task<ApiReply> SignUpAsync(string email) => Anonymous.PostAsync($"clients/{ClientId}/signups", new { email });

    public Task<ReceivedMail> MailAsync(string to) => PickupFolder.MailAsync(mailFolder, to);

    public async Task<T> InScopeAsync<T>(Func<DbContext, IServiceProvider, Task<T>> work)
    {
        await using var scope = app.Services.CreateAsyncScope();
        return await work(scope.ServiceProvider.GetRequiredService<AppDb>(), scope.ServiceProvider);
    }

    public Task<List<T>> AllAsync<T>()
        where T : class => InScopeAsync((db, _) => db.Set<T>().OrderBy(row => EF.Property<long>(row, "Id")).ToListAsync());

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        await database.DisposeAsync();
        Directory.Delete(mailFolder, recursive: true);
    }
}
