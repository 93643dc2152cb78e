using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Engine.Tests.Hosts;

public class MappingTests
{
    [Theory, Databases]
    public async Task AddMemberValidator_with_snake_case_a_schema_and_a_prefix_follows_them(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await OwnHost.StartAsync(services =>
            services.AddDbContext<PrefixedDb>(options => database.Use(options).UseSnakeCaseNamingConvention()));

        await host.TourAsync();

        var tables = await host.WithDbAsync(db =>
            Task.FromResult(db.GetService<IDesignTimeModel>().Model.GetRelationalModel().Tables.ToList()));
        Assert.All(tables, table => Assert.Matches(@"^lists\.mv_[a-z_]+$", table.SchemaQualifiedName));
        Assert.All(tables.SelectMany(table => table.Columns), column => Assert.Matches("^[a-z_]+$", column.Name));
        Assert.Contains("lists.mv_spam_trap", tables.Select(table => table.SchemaQualifiedName));
    }

    [Theory, Databases]
    public async Task AddMemberValidator_with_status_and_channel_stored_as_text_works(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await OwnHost.StartAsync(services => services.AddDbContext<TextDb>(options => database.Use(options)));

        await host.TourAsync();

        var stored = await host.WithDbAsync(db => db.Database.SqlQuery<string>($"""SELECT "Channel" FROM "Member" """).ToListAsync());
        Assert.Equal(["Admin", "Import", "Referral", "Signup"], stored.Distinct().Order());
    }

    [Fact]
    public async Task Certify_of_a_member_that_a_query_filter_hides_is_taken()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await OwnHost.StartAsync(services => services.AddDbContext<FilteredDb>(options => database.Use(options)));
        var api = host.Administrator;
        var client = (await api.PostAsync("clients", new { name = "Weekly" })).Id;

        Assert.Equal(
            "201", (await api.PostAsync($"clients/{client}/members", new { email = "ana@example.org", lastName = "Hidden" })).Outcome);

        Assert.Equal("0", (await api.GetAsync($"clients/{client}/members"))["total"]);
        Assert.Equal("email: taken", (await api.PostAsync($"clients/{client}/members", new { email = "ana@example.org" })).Outcome);
        Assert.Equal("1:taken", await api.RefusedAsync(await api.ImportAsync(client, "ana@example.org")));
    }

    [Fact]
    public void AddMemberValidator_in_an_app_that_does_not_own_the_tables_creates_only_its_own()
    {
        using var db = new GuestDb(new DbContextOptionsBuilder().UseSqlite().Options);

        var script = db.Database.GenerateCreateScript();

        Assert.StartsWith(
            "CREATE TABLE \"Badge\"", Assert.Single(script.Split('\n'), line => line.StartsWith("CREATE TABLE", StringComparison.Ordinal)));
        Assert.Contains("REFERENCES \"Member\"", script);
    }

    [Fact]
    public void Every_class_that_the_engine_maps_can_have_a_lazy_loading_proxy()
    {
        var model = new ModelBuilder().AddMemberValidator(models: []).Model;

        Assert.Contains(model.GetEntityTypes(), entity => entity.ClrType.IsSubclassOf(typeof(MemberBase)));
        Assert.DoesNotContain(model.GetEntityTypes().Select(entity => entity.ClrType), type => type.IsSealed);
    }

    private sealed class PrefixedDb(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.AddMemberValidator("lists", "mv_");
    }

    private sealed class TextDb(DbContextOptions options) : PlainDb(options)
    {
        protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
            configurationBuilder.Properties<Enum>().HaveConversion<string>().HaveMaxLength(20);
    }

    private sealed class FilteredDb(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.AddMemberValidator().Entity<Member>().HasQueryFilter(member => member.LastName != "Hidden");
    }

    private sealed class GuestDb(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.AddMemberValidator(ownsTables: false).Entity<Badge>();
    }

    private sealed class Badge
    {
        public long Id { get; set; }

        public Member Member { get; set; }
    }
}
