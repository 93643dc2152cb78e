using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class RuleOptionTests
{
    private static readonly RuleTester Tester = new();

    [Fact]
    public void Option_afterARule_bindsToItAlone_andBeforeTheFirstToAll()
    {
        Assert.Equal("Value:blank", Tester.Run((string)null, v => v.Presence().Length(2).AllowNull()).Codes());
        Assert.Empty(Tester.Run(" ", v => v.AllowBlank().Presence().Length(2)));
    }

    [Theory]
    [InlineData(null, "")]
    [InlineData("a", "Name:odd")]
    public void AllowNull_onAMethodRule_readsItsProperty(string? name, string codes) => Assert.Equal(
        codes, Rules.Check(new Writer { Name = name }, r => r.Validate("odd", w => w.Name, (_, c) => c.Fail("odd")).AllowNull()).Codes());

    [Fact]
    public void WithMessage_text_fillsEachPlaceholderOnce() => Assert.Equal(
        "%{model} is over 2 for Name of Ghost writer %{unknown}",
        Rules.Check(new GhostWriter { Name = "%{model}" }, rules => rules.Validates(w => w.Name)
            .Length(maximum: 2).WithMessage("%{value} is over %{count} for %{attribute} of %{model} %{unknown}"))[0].Message);

    [Fact]
    public void WithMessage_function_isCalledOnlyWhenReadAndNotFilledIn()
    {
        var calls = 0;
        var errors = Rules.Check(new Writer { Name = "%{count}" }, rules => rules.Validates(w => w.Name)
            .Length(maximum: 2).WithMessage((writer, error) => $"{writer.Name} > {error.Values["count"]} ({++calls})"));

        Assert.Equal(0, calls);
        Assert.Equal("%{count} > 2 (1)", errors[0].Message);
    }

    [Theory]
    [InlineData("abcd", "is wordy")]
    [InlineData("a", "is too short (minimum is 2 characters)")]
    public void WithMessageFor_oneCode_leavesTheOthers(string value, string message) =>
        Assert.Equal(message, Tester.Run(value, v => v.Length(2, 3).WithMessageFor("too_long", "is wordy"))[0].Message);

    [Fact]
    public void WithCodeAndWithMessageKey_each_changeOnlyTheirOwnPart() => Assert.Equal(
        [("missing", "can't be blank"), ("taken", "has already been taken"), ("blank", "must exist")],
        Tester.Run("", v => v.Presence().WithCode("missing").Presence().WithCode("taken").Presence().WithMessageKey("required"))
            .Select(error => (error.Code, error.Message)));

    [Theory]
    [InlineData(20, null, 1, "Name:blank")]
    [InlineData(10, null, 1, "")]
    [InlineData(20, "x", 1, "")]
    [InlineData(20, null, 0, "")]
    public void IfAndUnless_severalAndForAGroup_mustAllAgree(int age, string? url, int publisher, string codes) => Assert.Equal(
        codes,
        Rules.Check(new Writer { Age = age, Url = url, PublisherId = publisher }, rules => rules
            .Group(group => group.Validates(w => w.Name).Presence().If(w => w.Age > 18).Unless((w, _) => w.Url != null))
            .If(w => w.PublisherId > 0)).Codes());

    [Theory]
    [InlineData("", "always not_import")]
    [InlineData("create", "always saved not_import")]
    [InlineData("update import", "always saved")]
    [InlineData("create import", "always saved new_import")]
    public void On_contexts_pickTheRules(string contexts, string ran) => Assert.Equal(ran.Split(' '), Rules.Check(new Writer(), rules =>
    {
        rules.Validates(w => w.Name).Presence().Named("always").Presence().Named("saved").On("create", "update");
        rules.Group(group => group.Validates(w => w.Name).Presence().Named("new_import").On("create")).On("import");
        rules.Validates(w => w.Name).Presence().Named("not_import").ExceptOn("import");
    }, contexts.Split(' ')).Select(error => error.Rule));

    [Fact]
    public void Strict_failure_throwsTheFullMessage()
    {
        Assert.Equal(
            "Value can't be blank", Assert.Throws<StrictValidationException>(() => Tester.Run("", v => v.Presence().Strict())).Message);
        Assert.Equal("Value is gone", Assert.Throws<FormatException>(() =>
            Tester.Run("", v => v.Presence().Strict<FormatException>().WithMessage("is gone"))).Message);
        Assert.Single(Tester.Run("a", v => v.Absence().Presence().Strict()));
    }

    [Fact]
    public void IfNoErrorYet_afterAnError_skipsOnlyThatProperty() => Assert.Equal("Name:blank Url:blank", Rules.Check(new Writer(), rules =>
    {
        rules.Validates(w => w.Name).IfNoErrorYet().Presence().Length(2);
        rules.Validates(w => w.Url).Presence().IfNoErrorYet();
        rules.Validate("whole", (_, context) => context.Fail("invalid")).IfNoErrorYet();
    }).Codes());
}
