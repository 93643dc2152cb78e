using MemberValidator.Engine.Tests.Members;
using MemberValidator.Members;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;

namespace MemberValidator.Engine.Tests.Hosts;

public class RegistrationTests
{
    private static readonly Dictionary<string, Action<IServiceCollection, Action<DbContextOptionsBuilder>>> Ways = new()
    {
        ["after the engine"] = (services, use) => services.AddMemberValidator().Services.AddDbContext<PlainDb>(use),
        ["pooled"] = (services, use) => services.AddDbContextPool<PlainDb>(use),
        ["factory"] = (services, use) => services.AddDbContextFactory<PlainDb>(use),
        ["pooled factory"] = (services, use) => services.AddPooledDbContextFactory<PlainDb>(use),
        ["transient"] = (services, use) => services.AddDbContext<PlainDb>(use, ServiceLifetime.Transient, ServiceLifetime.Singleton),
        ["behind an interface"] = (services, use) => services.AddDbContextPool<IStore, StoreDb>(use),
        ["one of several"] = (services, use) =>
            services.AddDbContext<IdentityDbContext>(use).AddDbContext<UsersDb>(use).AddMemberValidator<UsersDb>(),
        ["no tracking"] = (services, use) =>
            services.AddDbContext<PlainDb>(use + (options => options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking))),
        ["no automatic change detection"] = (services, use) => services.AddDbContext<ManualDb>(use),
        ["lazy-loading proxies"] = (services, use) => services.AddDbContext<PlainDb>(use + (options => options.UseLazyLoadingProxies())),
    };

    private interface IStore;

    public static TheoryData<string> Names => [.. Ways.Keys];

    [Theory, MemberData(nameof(Names))]
    public async Task AddMemberValidator_however_the_context_is_registered_works(string way)
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await OwnHost.StartAsync(services => Ways[way](services, options => database.Use(options)));

        await host.TourAsync();
    }

    [Fact, NeedsPostgreSql]
    public async Task AddMemberValidator_under_a_retrying_strategy_works()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.PostgreSql);
        await using var host = await OwnHost.StartAsync(services =>
            services.AddDbContextPool<PlainDb>(options =>
                options.UseNpgsql(database.ConnectionString, npgsql => npgsql.EnableRetryOnFailure())));

        await host.TourAsync();
    }

    [Fact]
    public async Task SaveChanges_on_a_context_from_a_factory_runs_the_rules()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await OwnHost.StartAsync(services =>
            services.AddPooledDbContextFactory<PlainDb>(options => database.Use(options)));
        await using var db = host.Services.GetRequiredService<IDbContextFactory<PlainDb>>().CreateDbContext();

        db.Add(new Member { Client = new Client { Name = "Weekly" }, Email = "info@example.org" });

        Assert.Equal("role", await db.CodeOfRefusalAsync());
    }

    [Fact]
    public async Task Certify_in_a_worker_with_no_web_server_adds_the_member()
    {
        await using var database = await TestDatabase.MigratedAsync(Provider.Sqlite);
        var builder = Host.CreateEmptyApplicationBuilder(new() { Args = ["--MemberValidator:Verifier:Provider=None"] });
        builder.ConfigureContainer(new DefaultServiceProviderFactory(new() { ValidateScopes = true, ValidateOnBuild = true }));
        builder.Services.AddDbContext<PlainDb>(options => database.Use(options)).AddMemberValidator();
        using var worker = builder.Build();
        await worker.StartAsync();
        await using var scope = worker.Services.CreateAsyncScope();

        var member = new Member { Client = new Client { Name = "Weekly" }, Email = "Ana@Example.org" };
        await scope.ServiceProvider.GetRequiredService<ICertifier>().CertifyAsync(member);

        Assert.Equal(["ana@example.org"], scope.ServiceProvider.GetRequiredService<PlainDb>().Set<Member>().Select(each => each.Email));
        await worker.StopAsync();
    }

    private sealed class StoreDb(DbContextOptions<StoreDb> options) : PlainDb(options), IStore;

    private sealed class ManualDb : PlainDb
    {
        public ManualDb(DbContextOptions<ManualDb> options)
            : base(options) => ChangeTracker.AutoDetectChangesEnabled = false;
    }

    private sealed class UsersDb(DbContextOptions<UsersDb> options) : IdentityDbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder builder)
        {
            base.OnModelCreating(builder);
            builder.AddMemberValidator();
        }
    }
}
