using MemberValidator.Models;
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
