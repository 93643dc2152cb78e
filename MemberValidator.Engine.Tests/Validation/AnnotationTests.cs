using System.ComponentModel.DataAnnotations;
using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

/// <summary>DataAnnotations on the columns that a host adds to the engine's models.</summary>
public class AnnotationTests
{
    private const string TooLong = "Maximiliana";

    [Theory, Databases]
    public async Task Annotations_refuse_a_field_on_every_channel(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await StartAsync(database, engine => engine.AddCallbacks<Reader>(callbacks =>
            callbacks.Before(Lifecycle.Validation, change => change.Record.Nickname = change.Record.FirstName)));
        var api = host.Administrator;
        var client = $"clients/{(await api.PostAsync("clients", new { name = "Weekly" })).Id}";
        var referrerId = (await api.PostAsync($"{client}/members", new { email = "ana@a.org", firstName = "Ana" })).Id;
        var (email, firstName) = ("max@a.org", TooLong);

        ApiReply[] replies =
        [
            await api.PostAsync($"{client}/members", new { email, firstName }),
            await api.PostAsync($"{client}/members", new { email, firstName, channel = "client", permission = true }),
            await api.PostAsync($"{client}/signups", new { email, firstName }),
            await api.PostAsync($"{client}/referrals", new { email, firstName, referrerId }),
        ];
        var import = await api.ImportAsync(1, $"email,first name\n{email},{firstName}\nben@a.org,Ben\n");

        Assert.All(replies, reply => Assert.Equal("nickname: too_long", reply.Outcome));
        Assert.Equal(("completed 2 = 1 + 1", "2:too_long"), (import.Counts(), await api.RefusedAsync(import)));
    }

    [Theory, Databases]
    public async Task An_override_skips_all_but_what_the_column_cannot_hold(Provider provider)
    {
        await using var database = await TestDatabase.EmptyAsync(provider);
        await using var host = await StartAsync(database);
        var clientId = (await host.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;
        await using var scope = host.Services.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<ICurrentActor>().ActAs(new("Kim", IsAdministrator: true));
        var overrider = scope.ServiceProvider.GetRequiredService<IManualOverrider>();
        var reader = new Reader { ClientId = clientId, Email = "ana@a.org", Nickname = TooLong, Town = TooLong, Age = 200 };

        Assert.Equal("Nickname:too_long Town:too_long", (await overrider.ManualOverrideAsync(reader, "Asked")).Errors.Codes());
        reader.Nickname = reader.Town = null;
        Assert.Empty((await overrider.ManualOverrideAsync(reader, "Asked")).Errors);
    }

    [Fact]
    public async Task A_plain_save_checks_new_values_and_leaves_old_ones_and_the_hosts_entities_alone()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.Sqlite);
        await using var host = await StartAsync(database);
        var clientId = (await host.Administrator.PostAsync("clients", new { name = "Weekly" })).Id;
        await using var scope = host.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<ReaderDb>();
        var reader = db.Add(new Reader { ClientId = clientId, Email = "ana@a.org", Nickname = TooLong }).Entity;

        Assert.Equal("Nickname:too_long", (await db.TrySaveChangesAsync()).Codes());
        await db.SaveChangesWithoutValidationAsync();
        (reader.LastName, reader.Desk) = ("Ruiz", new Desk { Name = TooLong });
        Assert.Null(await db.TrySaveChangesAsync());
        reader.Nickname += "s";
        Assert.Equal("Nickname:too_long", (await db.TrySaveChangesAsync()).Codes());
    }

    [Theory]
    [InlineData(nameof(Trap.Plan), " ", "blank: Plan can't be blank")]
    [InlineData(nameof(Trap.Code), "a", "too_short: Code is too short (minimum is 2 characters)")]
    [InlineData(nameof(Trap.Code), "abcd", "too_long: Code is too long (maximum is 3 characters)")]
    [InlineData(nameof(Trap.Code), "😀😀", "too_long: Code is too long (maximum is 3 characters)")]
    [InlineData(nameof(Trap.Score), 11, "inclusion: Score must be between 1 and 10")]
    [InlineData(nameof(Trap.Size), "xl", "inclusion: Size is not included in the list")]
    [InlineData(nameof(Trap.Phone), "none", "invalid: Telephone is invalid")]
    [InlineData(nameof(Trap.PostCode), "x", "invalid: Give five digits for PostCode")]
    [InlineData(nameof(Trap.PostCode), "12345", "")]
    public async Task Each_annotation_has_a_code_and_words(string property, object value, string expected)
    {
        await using var app = Rules.App(_ => { });
        var trap = new Trap();
        typeof(Trap).GetProperty(property).SetValue(trap, value);

        var errors = await app.Validator().ValidateAsync(trap, new() { Only = new HashSet<string> { "annotations" } });

        Assert.Equal(expected, string.Join(", ", errors.Select(error => $"{error.Code}: {error.FullMessage}")));
    }

    [Fact]
    public async Task A_host_can_remove_them_and_its_own_rule_is_not_repeated()
    {
        await using var app = Rules.App(engine => engine.AddRules<Trap>(rules =>
        {
            rules.Remove("uniqueness");
            rules.Remove("annotations.Plan");
            rules.Validates(trap => trap.Code).Length(maximum: 3);
        }));

        var errors = await app.Validator().ValidateAsync(new Trap { Value = "a.org", Plan = null, Code = "abcd" });

        Assert.Equal("Code.length", Assert.Single(errors).Rule);
        Assert.DoesNotContain(app.Validator().RulesOf(typeof(Member)), rule => rule.Name.Contains("annotations"));
    }

    private static Task<OwnHost> StartAsync(TestDatabase database, Action<MemberValidatorBuilder> engine = null) =>
        OwnHost.StartAsync(services =>
        {
            var builder = services.AddDbContext<ReaderDb>(options => database.Use(options)).AddMemberValidator();
            engine?.Invoke(builder);
        });

    private sealed class Reader : MemberBase
    {
        [MaxLength(10)]
        public string? Nickname { get; set; }

        public string? Town { get; set; }

        [Range(0, 150)]
        public int? Age { get; set; }

        [Required]
        public string? Plan { get; set; }

        public Desk? Desk { get; set; }
    }

    private sealed class Desk
    {
        public long Id { get; set; }

        [MaxLength(3)]
        public string? Name { get; set; }
    }

    private sealed class Trap : SpamTrapBase
    {
        [Required]
        public string Plan { get; set; } = "free";

        [StringLength(3, MinimumLength = 2)]
        public string Code { get; set; }

        [Range(1, 10)]
        public int Score { get; set; } = 1;

        [AllowedValues("s", "m")]
        public string Size { get; set; } = "s";

        [Phone, Display(Name = "Telephone")]
        public string Phone { get; set; }

        [RegularExpression("[0-9]{5}", ErrorMessage = "Give five digits for {0}")]
        public string PostCode { get; set; }

        [Required]
        public Desk NotLoaded { get; set; }
    }

    private sealed class ReaderDb(DbContextOptions<ReaderDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.AddMemberValidator([typeof(Reader)]);
            modelBuilder.Entity<Reader>().Property(reader => reader.Town).HasMaxLength(10);
            modelBuilder.Entity<Reader>().Property(reader => reader.Plan).HasDefaultValue("free");
        }
    }
}
