using DummyHost;
using MemberValidator.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests;

/// <summary>What a test changes in DummyHost.</summary>
public sealed record HostSetup
{
    public string Environment { get; init; } = "Production";

    public Dictionary<string, string?> Settings { get; init; } = [];

    /// <summary>Runs after the host's own registrations.</summary>
    public Action<MemberValidatorBuilder>? Engine { get; init; }

    /// <summary>Takes the place of the host's middleware and routes.</summary>
    public Action<WebApplication>? Map { get; init; }

    /// <summary>A database that the test owns, to share between hosts or to restart on.</summary>
    public TestDatabase? Database { get; init; }
}

/// <summary>DummyHost in this process, on a loopback socket and a real database, with scope validation on.</summary>
public sealed class TestHost : IAsyncDisposable
{
    public const string AdministratorKey = "test-administrator";

    private readonly bool _ownsDatabase;

    private TestHost(WebApplication app, TestDatabase database, bool ownsDatabase, string mailFolder)
    {
        (App, Database, _ownsDatabase, MailFolder) = (app, database, ownsDatabase, mailFolder);
        Url = new Uri(app.Urls.Single());
    }

    public WebApplication App { get; }

    public TestDatabase Database { get; }

    public Uri Url { get; }

    public string MailFolder { get; }

    public ApiCaller Administrator => new(Url, AdministratorKey);

    public ApiCaller Anonymous => new(Url, null);

    public static async Task<TestHost> StartAsync(Provider provider = Provider.Sqlite, HostSetup? setup = null)
    {
        setup ??= new HostSetup();
        var database = setup.Database ?? await TestDatabase.MigratedAsync(provider);
        var mailFolder = Directory.CreateTempSubdirectory("member-validator-mail-").FullName;
        var settings = new Dictionary<string, string?>
        {
            ["urls"] = "http://127.0.0.1:0",
            ["hostBuilder:reloadConfigOnChange"] = "false",
            ["Database:Provider"] = database.Provider.ToString(),
            ["ConnectionStrings:Default"] = database.ConnectionString,
            ["DummyHost:ApiKey"] = AdministratorKey,
            ["MemberValidator:Verifier:Provider"] = "None",
            ["MemberValidator:Mail:From"] = "news@example.org",
            ["MemberValidator:Mail:PickupDirectory"] = mailFolder,
        };
        var builder = DummyApp.CreateBuilder(new WebApplicationOptions
        {
            Args = [.. settings.Concat(setup.Settings).Select(setting => $"--{setting.Key}={setting.Value}")],
            ApplicationName = nameof(DummyHost),
            EnvironmentName = setup.Environment,
            ContentRootPath = Repository.PathTo(nameof(DummyHost)),
        });
        builder.Host.UseDefaultServiceProvider(options => options.ValidateScopes = true);
        builder.Logging.ClearProviders().AddProvider(new TestOutputLogger(TestContext.Current.TestOutputHelper));
        setup.Engine?.Invoke(builder.Services.AddMemberValidator());

        var app = builder.Build();
        if (setup.Environment == "Development")
            await app.PrepareDatabaseAsync();
        (setup.Map ?? DummyApp.MapDummyHost)(app);
        await app.StartAsync();
        return new TestHost(app, database, setup.Database is null, mailFolder);
    }

    public static Task<TestHost> StartAsync(Provider provider, Action<MemberValidatorBuilder> engine) =>
        StartAsync(provider, new HostSetup { Engine = engine });

    public ApiCaller UserOf(long clientId)
    {
        App.Configuration[$"DummyHost:ClientKeys:{clientId}"] = $"test-client-{clientId}";
        return new ApiCaller(Url, $"test-client-{clientId}");
    }

    public TestScope Scope() => new(App.Services.CreateAsyncScope());

    public Task RunJobAsync(string kind)
    {
        var runner = App.Services.GetRequiredService<IJobRunner>();
        return runner.RunAsync(new Job(runner.App, kind), default);
    }

    /// <summary>Saves records as a host would, with a plain SaveChanges, and returns the first.</summary>
    public async Task<T> AddAsync<T>(T record, params object[] more)
        where T : class
    {
        await using var scope = Scope();
        scope.Db.AddRange([record, .. more]);
        await scope.Db.SaveChangesAsync();
        return record;
    }

    public async Task<long> AddClientAsync(bool exclusive = false, int? memberLimit = null) =>
        (await AddAsync(new Client { Name = "Weekly", Exclusive = exclusive, MemberLimit = memberLimit })).Id;

    public async Task<List<T>> AllAsync<T>()
        where T : class
    {
        await using var scope = Scope();
        return await scope.Db.Set<T>().AsNoTracking().ToListAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await App.StopAsync();
        await App.DisposeAsync();
        Directory.Delete(MailFolder, recursive: true);
        if (_ownsDatabase)
            await Database.DisposeAsync();
    }
}

public sealed class TestScope(AsyncServiceScope scope) : IAsyncDisposable
{
    public AppDb Db => Get<AppDb>();

    public T Get<T>()
        where T : notnull => scope.ServiceProvider.GetRequiredService<T>();

    public ValueTask DisposeAsync() => scope.DisposeAsync();
}
