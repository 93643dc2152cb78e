using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests.Hosts;

/// <summary>An app written in a test, with a DbContext of its own. Every caller is an administrator.</summary>
internal sealed class OwnHost(WebApplication app, string mailFolder) : IAsyncDisposable
{
    public IServiceProvider Services => app.Services;

    public Uri Url => new(app.Urls.Single());

    public ApiCaller Administrator => new(Url, null);

    public string MailFolder => mailFolder;

    /// <param name="register">Adds the context and the engine.</param>
    /// <param name="createsTables">False for a database that has them already.</param>
    public static async Task<OwnHost> StartAsync(Action<IServiceCollection> register, bool createsTables = true)
    {
        var mailFolder = Directory.CreateTempSubdirectory("member-validator-mail-").FullName;
        var builder = WebApplication.CreateBuilder(
        [
            "--urls=http://127.0.0.1:0", "--hostBuilder:reloadConfigOnChange=false", "--MemberValidator:PublicUrl=https://news.example.org",
            "--MemberValidator:Mail:From=news@example.org", $"--MemberValidator:Mail:PickupDirectory={mailFolder}",
        ]);
        builder.Host.UseDefaultServiceProvider(options => options.ValidateScopes = true);
        builder.Logging.ClearProviders().AddProvider(new TestOutputLogger(TestContext.Current.TestOutputHelper));
        builder.Services.AddAuthorizationBuilder().AddPolicy("Anyone", policy => policy.RequireAssertion(_ => true));
        register(builder.Services);
        builder.Services.AddMemberValidator().AllowAdministrators("Anyone").UseVerifier<NameVerifier>();

        var app = builder.Build();
        var host = new OwnHost(app, mailFolder);
        if (createsTables)
            await host.WithDbAsync(db => db.Database.EnsureCreatedAsync());
        app.MapMemberValidator();
        await app.StartAsync();
        return host;
    }

    /// <summary>Works with the context of a new scope.</summary>
    public async Task<T> WithDbAsync<T>(Func<DbContext, Task<T>> work)
    {
        await using var scope = Services.CreateAsyncScope();
        return await work(scope.ServiceProvider.GetRequiredService<EngineDatabase>().Context);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        Directory.Delete(mailFolder, recursive: true);
    }

    private sealed class NameVerifier : IEmailVerifier
    {
        public string Name => "ByName";

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) => Task.FromResult(new VerifierAnswer(
            email.Split('@')[0] switch { "bad" => Verdict.Undeliverable, "trap" => Verdict.SpamTrap, _ => Verdict.Deliverable }));
    }
}

/// <summary>The context of the smallest host.</summary>
internal class PlainDb(DbContextOptions options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.AddMemberValidator();
}
