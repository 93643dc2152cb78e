using CsCheck;
using MemberValidator.Addresses;

namespace MemberValidator.Engine.Tests.Addresses;

public class AddressPropertyTests
{
    private static readonly Gen<string> Piece = Gen.Frequency(
        (12, Gen.OneOf("a", "Ana", "b7", "9", "org", "x-y")),
        (4, Gen.OneOf(".", "-", "+", "'", "é", "e\u0301", "ß", "ẞ", "İ", "Σ", "J\u030C", "ｅ", "例", "א", "𐐀", "xn--", "xn--bcher-kva")),
        (1, Gen.OneOf("@", " ", "<", ">", "\"", "mailto:", "\u200B", "\u200D", "\u212A", "。", "\n", "\uD800")),
        (1, Gen.Char[char.MinValue, char.MaxValue].Select(c => c.ToString())));

    private static readonly Gen<string> Part = Piece.Array[1, 3].Select(pieces => string.Concat(pieces));
    private static readonly Gen<string> Input = Gen.OneOf(Gen.Select(Part, Part, Part, (a, b, c) => $"{a}@{b}.{c}"), Part, Gen.String);

    private static List<string> Inputs() => Seeded.Draw(Input, 20_000);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Parse_any_input_gives_a_fault_or_a_form_that_parses_to_itself(bool unicode)
    {
        var results = Inputs().Select(input => AddressParser.Parse(input, unicode)).ToList();

        Assert.InRange(results.Count(result => result.IsValid), 1_000, 19_000);
        Assert.All(results, result => Assert.NotEqual(result.IsValid, result.Fault != AddressFault.None));
        Assert.All(results.Where(result => result.IsValid), result => Assert.Equal(result, AddressParser.Parse(result.Email, unicode)));
    }

    [Fact]
    public void Parse_short_cut_agrees_with_the_full_parser() =>
        Assert.All(Inputs(), input => Assert.Equal(AddressParser.Parse(" " + input), AddressParser.Parse(input)));

    [Fact]
    public void ToDisplay_parses_back_to_the_stored_form() => Assert.All(
        Inputs().Select(input => AddressParser.Parse(input).Email).OfType<string>(),
        email => Assert.Equal(email, AddressParser.Parse(AddressParser.ToDisplay(email)).Email));

    [Fact]
    public void ParseStorable_twice_changes_nothing() => Assert.All(
        Inputs().Select(AddressParser.ParseStorable).Where(result => result.IsValid),
        result => Assert.Equal(result, AddressParser.ParseStorable(result.Email)));

    [Fact]
    public void Suggest_for_any_address_is_a_valid_address_that_needs_no_hint() => Assert.All(
        Inputs().Select(input => AddressParser.Parse(input).Email).OfType<string>()
            .SelectMany(email => new[] { email + ".con", email.Split('@')[0] + "@gmial." + email.Split('.')[^1] })
            .Select(TypoHints.Suggest).OfType<string>(),
        hint => Assert.True(AddressParser.Parse(hint).IsValid && TypoHints.Suggest(hint) is null, hint));
}
