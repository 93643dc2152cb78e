using MemberValidator.Validation;
using Microsoft.Extensions.Options;

namespace MemberValidator.Engine.Tests.Validation;

public class InheritedRuleTests
{
    [Fact]
    public void RulesOf_subclass_listsTheGeneralFirstWhateverTheOrderOfRegistration()
    {
        using var app = App(rules => rules.Validate("own", (_, _) => { }));
        var validator = app.Validator();

        Assert.Equal(["Name.presence", "adult", "Url.length", "own"], validator.RulesOf(typeof(GhostWriter)).Select(rule => rule.Name));
        Assert.Equal("Name.presence", Assert.Single(validator.RulesOf(typeof(Imprint))).Name);
        var length = Assert.Single(validator.RulesOf(typeof(Writer), "Url"));
        Assert.Equal(("length", 3, false), (length.Kind, length.Options["minimum"], length.IsConditional));
        Assert.True(validator.HasRules(typeof(Imprint)));
        Assert.False(validator.HasRules(typeof(Uri)));
    }

    [Fact]
    public async Task Remove_forASubclass_leavesTheBase()
    {
        await using var app = App(rules => rules.Remove("Name.presence"));

        Assert.Equal("Url:too_short", await CodesAsync(app, new GhostWriter()));
        Assert.Equal("Name:blank Url:too_short", await CodesAsync(app, new Writer()));
    }

    [Fact]
    public async Task Remove_onOneContext_leavesTheOthers()
    {
        await using var app = App(rules => rules.Remove("adult", on: "signup"));

        Assert.DoesNotContain("Age", await CodesAsync(app, new GhostWriter(), "create", "signup"));
        Assert.Contains("Age", await CodesAsync(app, new GhostWriter(), "create", "admin"));
        Assert.False(app.Validator().RulesOf(typeof(GhostWriter), "Age")[0].RunsOn(["create", "signup"]));
    }

    [Theory]
    [InlineData(true, "create signup", "Name:blank Age:present Url:too_short")]
    [InlineData(true, "create admin", "Name:blank Age:greater_than Url:too_short")]
    [InlineData(true, "update signup", "Name:blank Url:too_short")]
    [InlineData(false, "create signup", "Name:blank Age:present Url:too_short")]
    [InlineData(false, "create admin", "Name:blank Age:greater_than Url:too_short")]
    [InlineData(false, "update signup", "Name:blank Url:too_short")]
    public async Task Replace_onOneContext_keepsThePlaceAndTheOldContexts(bool withMethod, string contexts, string codes)
    {
        await using var app = App(rules =>
        {
            if (withMethod) rules.Replace("adult", (_, context) => context.Fail("present"), on: "signup");
            else rules.Replace("adult", other => other.Validates(w => w.Age).Absence(), on: "signup");
        });

        Assert.Equal(codes, await CodesAsync(app, new GhostWriter { Age = 3 }, contexts.Split(' ')));
    }

    [Fact]
    public async Task Replace_everywhere_passesTheNameOn()
    {
        await using var app = App(rules => rules.Replace("Name.presence", other => other.Validates(w => w.Name).Length(1).Email()));

        Assert.Equal("Name:too_short Name:blank Url:too_short", await CodesAsync(app, new GhostWriter()));
        Assert.All(app.Validator().RulesOf(typeof(GhostWriter), "Name"), rule => Assert.Equal("Name.presence", rule.Name));
    }

    [Fact]
    public void Remove_unknownName_stopsTheStartAndListsTheKnown()
    {
        using var app = App(rules => rules.Remove("adlut"));

        var exception = Assert.ThrowsAny<Exception>(app.GetRequiredService<IStartupValidator>().Validate);
        Assert.Contains("GhostWriter has no rule named 'adlut'. Its rules are: Name.presence, adult, Url.length.", exception.Message);
    }

    [Fact]
    public async Task ValidateAsync_onlySkipOrOneProperty_narrowsTheRules()
    {
        await using var app = App(_ => { });
        var (validator, names) = (app.Validator(), new HashSet<string> { "Name.presence" });

        Assert.Equal("Name:blank", (await validator.ValidateAsync(new Writer(), new() { Only = names })).Codes());
        Assert.Equal("Url:too_short", (await validator.ValidateAsync(new Writer(), new() { Skip = names })).Codes());
        Assert.Equal("Url:too_short", (await validator.ValidateAsync(new Writer(), new() { Property = "Url" })).Codes());
    }

    [Fact]
    public void DottedNames_family_goTogetherOrAlone()
    {
        Assert.Equal("ab", Ran(rules => rules.Remove("a")));
        Assert.Equal("a.y ab", Ran(rules => rules.Remove("a.x")));
        Assert.Equal("a ab", Ran(rules => rules.Replace("a", (_, context) => context.Fail("odd"))));
        Assert.Equal("a", Ran(rules => rules.Replace("a", (_, c) => c.Fail("odd")), new() { Only = new HashSet<string> { "a.y" } }));
        Assert.Equal("a.x a.y", Ran(_ => { }, new() { Only = new HashSet<string> { "a" } }));
        Assert.Equal("ab", Ran(_ => { }, new() { Skip = new HashSet<string> { "a" } }));

        static string Ran(Action<RuleBook<Writer>> change, ValidationRequest request = null)
        {
            var family = Rules.For<Writer>(r =>
                r.Validates(w => w.Name).Presence().Named("a.x").Presence().Named("a.y").Presence().Named("ab"));
            var tester = new RuleTester(family, Rules.For(change)) { Request = request ?? new() };
            return string.Join(' ', tester.Validate(new Writer()).Select(error => error.Rule));
        }
    }

    private static async Task<string> CodesAsync(ServiceProvider app, Writer writer, params string[] contexts) =>
        (await app.Validator().ValidateAsync(writer, new() { Contexts = contexts })).Codes();

    private static ServiceProvider App(Action<RuleBook<GhostWriter>> change) => Rules.App(builder => builder
        .AddRules(change)
        .AddRules<Writer>(rules =>
        {
            rules.Validates(w => w.Age).GreaterThan(17).Named("adult").On("create");
            rules.Validates(w => w.Url).Length(minimum: 3);
        })
        .AddRules<INamed>(rules => rules.Validates(named => named.Name).Presence()));
}
