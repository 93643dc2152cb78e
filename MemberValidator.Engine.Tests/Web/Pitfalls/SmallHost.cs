using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>An app with a context, the engine, one client with the slug "weekly", and only what else a test adds.</summary>
internal sealed class SmallHost(WebApplication app, TestDatabase database) : IAsyncDisposable
{
    public WebApplication App => app;

    public PageCaller Caller() => new(new Uri(app.Urls.Single()));

    public static async Task<SmallHost> StartAsync(
        Action<MemberValidatorBuilder>? register = null,
        Action<WebApplication>? map = null,
        Provider provider = Provider.Sqlite,
        Action<IServiceCollection, TestDatabase>? addContext = null)
    {
        var database = await TestDatabase.EmptyAsync(provider);
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = ["--urls=http://127.0.0.1:0", "--hostBuilder:reloadConfigOnChange=false", "--MemberValidator:Verifier:Provider=None"],
            ApplicationName = typeof(SmallHost).Assembly.GetName().Name,

            // The output folder has the settings files of the hosts that the tests reference.
            ContentRootPath = Repository.PathTo("MemberValidator.Engine.Tests"),
        });
        builder.Host.UseDefaultServiceProvider(options => options.ValidateScopes = options.ValidateOnBuild = true);
        builder.Logging.ClearProviders().AddProvider(new TestOutputLogger(TestContext.Current.TestOutputHelper));
        addContext ??= (services, _) => services.AddDbContext<SmallDb>(options => database.Use(options));
        addContext(builder.Services, database);
        var engine = builder.Services.AddMemberValidator();
        register?.Invoke(engine);

        var host = new SmallHost(builder.Build(), database);
        await host.WithDbAsync(async db =>
        {
            await db.Database.EnsureCreatedAsync();
            db.Add(new Client { Name = "Weekly" });
            return await db.SaveChangesAsync();
        });
        host.App.MapMemberValidator();
        map?.Invoke(host.App);
        await host.App.StartAsync();
        return host;
    }

    public static void AdmitAnyone(MemberValidatorBuilder engine) =>
        engine.AllowAdministrators("Anyone").Services.AddAuthorizationBuilder()
            .AddPolicy("Anyone", policy => policy.RequireAssertion(_ => true));

    public async Task<T> WithDbAsync<T>(Func<SmallDb, Task<T>> work)
    {
        await using var scope = app.Services.CreateAsyncScope();
        return await work(scope.ServiceProvider.GetRequiredService<SmallDb>());
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        await database.DisposeAsync();
    }
}

internal sealed class SmallDb(DbContextOptions<SmallDb> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.AddMemberValidator();
}
