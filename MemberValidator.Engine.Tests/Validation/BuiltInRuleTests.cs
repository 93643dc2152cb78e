using System.Numerics;
using System.Text.RegularExpressions;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class BuiltInRuleTests
{
    private static readonly RuleTester Tester = new();

    [Theory]
    [InlineData(4, "greater_than greater_than_or_equal_to equal_to")]
    [InlineData(5, "greater_than less_than other_than")]
    [InlineData(6, "equal_to less_than less_than_or_equal_to")]
    [InlineData(null, "blank blank blank blank blank blank")]
    public void Comparison_withAValue_failsUnderEachLimitsName(int? value, string codes) => Assert.Equal(
        codes.Split(' '),
        Tester.Run(value, v => v.GreaterThan(5).GreaterThanOrEqualTo(5).EqualTo(5).LessThan(5).LessThanOrEqualTo(5).OtherThan(5))
            .Select(error => error.Code));

    [Theory]
    [InlineData(70, 65, "Age must be less than 65")]
    [InlineData(60, 65, "")]
    [InlineData(60, null, "")]
    public void Comparison_withAnotherProperty_namesItsValue(int age, int? retiresAt, string message) => Assert.Equal(
        message,
        Rules.Check(new Writer { Age = age, RetiresAt = retiresAt }, r => r.Validates(w => w.Age).LessThan(w => w.RetiresAt)).ToString());

    [Fact]
    public void Comparison_otherTypes_ordersDatesAndTextAndRefusesNaN()
    {
        Assert.Single(Tester.Run(new DateOnly(2026, 1, 1), v => v.GreaterThan(new DateOnly(2026, 1, 2))));
        Assert.Empty(Tester.Run("a", v => v.GreaterThan("B")));
        Assert.Single(Tester.Run(double.NaN, v => v.LessThan(1)));
    }

    [Theory]
    [InlineData(0, "Value:inclusion")]
    [InlineData(1, "Value:exclusion")]
    [InlineData(9, "Value:exclusion")]
    [InlineData(10, "Value:inclusion")]
    [InlineData(null, "Value:inclusion")]
    public void Between_range_includesBothEnds(int? value, string codes) =>
        Assert.Equal(codes, Tester.Run(value, v => v.InclusionBetween(1, 9).ExclusionBetween(1, 9)).Codes());

    [Fact]
    public void Membership_listFromTheRecordOrWithAComparer_usesIt() => Assert.Equal(
        "Name:exclusion Url:inclusion Url:exclusion",
        Rules.Check(new Writer { Name = "ana", Url = "WWW", Tags = ["ana"] }, rules =>
        {
            rules.Validates(w => w.Name).Inclusion(w => w.Tags).Exclusion(w => w.Tags);
            rules.Validates(w => w.Url).Inclusion(w => w.Tags).Exclusion(["www"], StringComparer.OrdinalIgnoreCase);
        }).Codes());

    [Theory]
    [InlineData("Ana@Example.org", "")]
    [InlineData(null, "Value can't be blank")]
    [InlineData("ana ruiz@example.org", "Value has a space before the @")]
    [InlineData("Ana <ana@example.org>", "Value must be just the address, with nothing around it")]
    [InlineData("ana@example.org\n", "Value must be just the address, with nothing around it")]
    public void Email_text_saysWhatIsWrong(string? email, string message) =>
        Assert.Equal(message, Tester.Run(email, v => v.Email()).ToString());

    [Fact]
    public void Numericality_typedNumbers_areReadByValue()
    {
        object[] wholeAndOdd = [(byte)3, 3.0, 3.00m, 3f, (Half)3, ulong.MaxValue, BigInteger.Pow(3, 99)];
        Assert.All(wholeAndOdd, number => Assert.Empty(Tester.Run(number, v => v.Numericality(onlyInteger: true, odd: true))));
        Assert.Empty(Tester.Run(0.1f, v => v.Numericality(equalTo: 0.1m)));
        Assert.Empty(Tester.Run(0.1 + 0.2, v => v.Numericality(equalTo: 0.3m)));
        Assert.Equal("Value:not_a_number", Tester.Run(double.NaN, v => v.Numericality()).Codes());
    }

    [Fact]
    public void Numericality_underACommaCulture_stillReadsAPoint()
    {
        using var culture = new CultureScope("de-DE");
        Assert.Empty(Tester.Run("1.5", v => v.Numericality(lessThan: 2)));
        Assert.Equal("Value:not_a_number", Tester.Run("1,5", v => v.Numericality()).Codes());
    }

    [Fact]
    public void Format_matchThatRunsOutOfTime_refusesEitherWay()
    {
        var slow = new Regex(@"\A(a+)+(?=b)\1c", RegexOptions.None, TimeSpan.FromMilliseconds(1));
        Assert.Equal(2, Tester.Run(new string('a', 60), v => v.Format(with: slow).Format(without: slow)).Count);
    }

    [Fact]
    public void Format_multiline_letsAnchorsMatchEachLine() =>
        Assert.Empty(Tester.Run("1\nab", v => v.Format("^[a-z]+$", multiline: true)));

    [Fact]
    public void Define_impossibleOptions_throwsAndNamesTheProperty()
    {
        Action<PropertyRules<object, Writer>>[] mistakes =
        [
            v => v.Length(), v => v.Length(minimum: 3, maximum: 2), v => v.Length(exactly: -1), v => v.Format("a", "b"),
            v => v.Format("^a$"), v => v.GreaterThan(new Writer()),
        ];
        Assert.All(mistakes, mistake =>
            Assert.Contains("Value", Assert.Throws<ArgumentException>(() => Tester.Run(null, mistake)).Message));
    }

    [Fact]
    public void ValidatesEach_list_filesErrorsByIndex()
    {
        static void Define(RuleBook<Writer> rules) => rules.ValidatesEach(w => w.Tags).AllowNull().Presence().Length(2).IfNoErrorYet();
        var errors = Rules.Check(new Writer { Tags = ["ok", "", null, "x"] }, Define);

        Assert.Equal("Tags[1]:blank Tags[3]:too_short", errors.Codes());
        Assert.Equal("Tags can't be blank", errors[0].FullMessage);
        Assert.Empty(Rules.Check(new Writer { Tags = null }, Define));
    }

    [Fact]
    public void Validates_pathThroughANull_readsNull() =>
        Assert.Equal("Mentor name can't be blank", Rules.Check(new Writer(), r => r.Validates(w => w.Mentor.Name).Presence()).ToString());

    [Fact]
    public void Validates_notAProperty_throws() =>
        Assert.Throws<ArgumentException>(() => Rules.Check(new Writer(), r => r.Validates(w => w.Name.Trim()).Presence()));
}
