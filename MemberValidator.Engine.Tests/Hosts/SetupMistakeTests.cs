using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace MemberValidator.Engine.Tests.Hosts;

public class SetupMistakeTests
{
    private static readonly Dictionary<string, Action<IServiceCollection>> MistakeMendedBy = new()
    {
        ["builder.Services.AddDbContext<AppDb>("] = services => services.AddMemberValidator(),
        ["builder.Services.AddDbContext<PlainDb>("] = services =>
            services.AddDbContext<UnmappedDb>(UseSqlite).AddMemberValidator<PlainDb>(),
        ["builder.Services.AddMemberValidator<PlainDb>()"] = services =>
            services.AddDbContext<PlainDb>(UseSqlite).AddDbContext<UnmappedDb>(UseSqlite).AddMemberValidator(),
        ["Call modelBuilder.AddMemberValidator()"] = services => services.AddDbContext<UnmappedDb>(UseSqlite).AddMemberValidator(),
        ["passes DbContextOptions<ScaffoldedDb> to its base"] = services => services.AddDbContext<ScaffoldedDb>().AddMemberValidator(),
        ["passes it to the base constructor"] = services => services.AddDbContext<ForgetfulDb>(UseSqlite).AddMemberValidator(),
        ["In tests, use SQLite"] = services => services.AddDbContext<PlainDb>(UseInMemory).AddMemberValidator(),
        ["Write \"client\""] = WithRules<Member>(rules => rules.Validates(member => member.LastName).Presence().On("Client")),
        ["Write \"signup\""] = WithRules<Member>(rules => rules.Remove("permitted.role", on: "SignUp")),
        ["Write \"import\""] = WithRules<EngineRecord>(rules => rules.Validates(record => record.Id).Presence().ExceptOn("Import")),
        ["Write \"create\""] = WithRules<Uri>(rules => rules.Validates(uri => uri.Host).Presence().On("Create")),
        ["AddMessage(\"errors.nameless\""] = WithRules<MemberBase>(rules =>
            rules.Validates(member => member.LastName).Presence().WithMessageKey("nameless")),
    };

    public static TheoryData<string> Cures => [.. MistakeMendedBy.Keys];

    [Theory, MemberData(nameof(Cures))]
    public async Task Start_after_a_mistake_names_the_cure(string cure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { Args = ["--MemberValidator:Verifier:Provider=None"] });
        MistakeMendedBy[cure](builder.Services);
        using var host = builder.Build();

        Assert.Contains(cure, (await Assert.ThrowsAsync<InvalidOperationException>(() => host.StartAsync())).Message);
    }

    [Theory]
    [InlineData("AddPolicy(\"Staf\"", "Staf", null)]
    [InlineData("/Views/Shared/_Missing.cshtml", "Administrator", "_Missing")]
    [InlineData("no layout named '~/Views/_Missing.cshtml'", "Administrator", "~/Views/_Missing.cshtml")]
    public async Task Start_with_an_unknown_policy_or_layout_names_it(string cure, string policy, string? layout)
    {
        await using var database = await TestDatabase.MigratedAsync(Provider.Sqlite);
        var setup = new HostSetup
        {
            Database = database,
            Engine = engine => engine.AllowAdministrators(policy).UseLayout(layout ?? "~/Views/Shared/_Layout.cshtml"),
        };

        Assert.Contains(cure, (await Assert.ThrowsAsync<InvalidOperationException>(() => TestHost.StartAsync(setup: setup))).Message);
    }

    [Fact]
    public async Task Start_allows_what_only_looks_like_a_mistake()
    {
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine
            .UseLayout("~/Views/Shared/_Layout.cshtml")
            .AddRules<Uri>(rules => rules.Validates(uri => uri.Host).Presence().On("Import"))
            .AddRules<MemberBase>(rules => rules.Validates(member => member.LastName).Presence().WithMessageKey("nameless"))
            .AddMessage("errors.Member.LastName.nameless", "falta", culture: "es"));

        Assert.Equal(200, (await host.Anonymous.GetAsync("/health")).Status);
    }

    [Fact]
    public void Save_with_the_in_memory_provider_and_no_host_says_what_to_use()
    {
        using var app = new ServiceCollection().AddDbContext<PlainDb>(UseInMemory).AddMemberValidator().Services.BuildServiceProvider();
        var db = app.GetRequiredService<PlainDb>();

        Assert.Contains("UseSqlite", Assert.Throws<InvalidOperationException>(() => db.Add(new Client()).Context.SaveChanges()).Message);
    }

    [Fact]
    public async Task MapMemberValidator_with_no_Add_names_the_cure()
    {
        await using var app = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false"]).Build();

        Assert.Contains(
            "builder.Services.AddMemberValidator()", Assert.Throws<InvalidOperationException>(() => app.MapMemberValidator()).Message);
    }

    [Theory]
    [InlineData("Derive it from one", typeof(string))]
    [InlineData("Pass only one", typeof(Member), typeof(SecondMember))]
    public void AddMemberValidator_with_the_wrong_models_names_the_cure(string cure, params Type[] models) =>
        Assert.Contains(cure, Assert.Throws<ArgumentException>(() => new ModelBuilder().AddMemberValidator(models)).Message);

    private static void UseSqlite(DbContextOptionsBuilder options) => options.UseSqlite();

    private static void UseInMemory(DbContextOptionsBuilder options) => options.UseInMemoryDatabase("refused");

    private static Action<IServiceCollection> WithRules<T>(Action<RuleBook<T>> define)
        where T : class => services => services.AddDbContext<PlainDb>(UseSqlite).AddMemberValidator().AddRules(define);

    private sealed class SecondMember : MemberBase;

    private sealed class UnmappedDb(DbContextOptions<UnmappedDb> options) : DbContext(options);

    private sealed class ScaffoldedDb : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => UseSqlite(optionsBuilder);
    }

    private sealed class ForgetfulDb : DbContext
    {
        public ForgetfulDb(DbContextOptions<ForgetfulDb> options) => ArgumentNullException.ThrowIfNull(options);
    }
}
