using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class AssociatedTests
{
    [Theory]
    [InlineData(false, "Mentor:invalid Pupils:invalid", "Mentor is invalid")]
    [InlineData(true, "Mentor.Name:blank Pupils[1].Name:blank Pupils[2].Name:blank", "Mentor name can't be blank")]
    public void Associated_invalidRecords_areReported(bool importErrors, string codes, string first)
    {
        var nameless = new Writer();
        var errors = Check(
            new Writer { Name = "a", Mentor = nameless, Pupils = [new() { Name = "b" }, nameless, new(), null] }, importErrors);

        Assert.Equal(codes, errors.Codes());
        Assert.Equal(first, errors[0].FullMessage);
    }

    [Fact]
    public void Associated_recordsThatHoldEachOther_ends()
    {
        var mentor = new Writer { Name = "a" };
        mentor.Pupils.Add(new Writer { Mentor = mentor });

        Assert.Equal("Pupils[0].Name:blank", Check(mentor, importErrors: true).Codes());
    }

    [Fact]
    public void Associated_context_isPassedOn() => Assert.Equal(
        "Mentor:invalid", Rules.Check(new Writer { Name = "a", Mentor = new() }, rules =>
    {
        rules.Validates(w => w.Name).Presence().On("publish");
        rules.Validates(w => w.Mentor).Associated();
    }, "publish").Codes());

    [Fact]
    public void Associated_atAndPastTheDepthLimit_passesThenThrows()
    {
        static Writer Chain(int levels) => new() { Name = "a", Mentor = levels == 0 ? null : Chain(levels - 1) };

        Assert.Empty(Check(Chain(100), false));
        Assert.Contains("100 levels", Assert.Throws<InvalidOperationException>(() => Check(Chain(101), false)).Message);
    }

    private static ValidationErrors Check(Writer writer, bool importErrors) => Rules.Check(writer, rules =>
    {
        rules.Validates(w => w.Name).Presence();
        rules.Validates(w => w.Mentor).Associated(importErrors);
        rules.Validates(w => w.Pupils).Associated(importErrors);
    });
}
