using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class RuleTesterTests
{
    private readonly Writer _writer = new() { Name = "before" };

    private readonly RuleTester _tester = new(Rules.For<Writer>(rules =>
    {
        rules.Validates(w => w.Name).Length(2, 6);
        rules.Validates(w => w.Url).Presence();
        rules.ValidatesEach(w => w.Tags).Presence();
    }));

    [Fact]
    public void Assertions_thatHold_ignoreOtherPropertiesAndPutTheValueBack()
    {
        _tester.AssertRefuses(_writer, w => w.Name, "a", "too_short");
        _tester.AssertRefuses(_writer, w => w.Tags, [""], "blank");
        _tester.AssertAllows(_writer, w => w.Name, "ab");
        _tester.AssertAllows(_writer, w => w.Name, "a", "too_long");

        Assert.Equal("before", _writer.Name);
    }

    [Fact]
    public void Assertions_thatFail_sayWhatHappened()
    {
        Action[] failing =
        [
            () => _tester.AssertRefuses(_writer, w => w.Name, "ab", "blank"),
            () => _tester.AssertRefuses(_writer, w => w.Name, null, "blank"),
            () => _tester.AssertAllows(_writer, w => w.Name, "a"),
            () => _tester.AssertAllows(_writer, w => w.Name, "b", "too_short"),
        ];

        Assert.Equal(
            [
                "Expected Writer.Name to refuse \"ab\" as blank, but it got no error.",
                "Expected Writer.Name to refuse null as blank, but it got too_short.",
                "Expected Writer.Name to allow \"a\", but it got too_short.",
                "Expected Writer.Name to allow \"b\", but it got too_short.",
            ],
            failing.Select(assertion => Assert.Throws<RuleAssertionException>(assertion).Message));
    }

    [Fact]
    public void RuleTester_onAnAppsScope_usesItsRulesAndTexts()
    {
        using var app = Rules.App(builder => builder
            .AddRules<Imprint>(rules => rules.Validates(imprint => imprint.Name).Presence()).AddMessage("errors.blank", "is needed"));
        using var scope = app.CreateScope();

        Assert.Equal("Name is needed", new RuleTester(scope.ServiceProvider).Validate(new Imprint()).ToString());
    }
}
