using System.Globalization;
using System.Resources;
using System.Text.Json.Nodes;
using MemberValidator.Addresses;

namespace MemberValidator.Engine.Tests.Addresses;

public class AddressParserTests
{
    private static readonly JsonArray Cases =
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", "addresses.json")))["cases"].AsArray();

    public static TheoryData<int> CaseNumbers => [.. Enumerable.Range(0, Cases.Count)];

    [Theory, MemberData(nameof(CaseNumbers))]
    public void Parse_sample_case_gives_its_stored_form_code_and_hint(int number)
    {
        var sample = Cases[number].AsObject();
        var (email, fault) = AddressParser.Parse((string)sample["input"]);

        var code = email is null ? fault == AddressFault.Blank ? "blank" : "invalid"
            : RoleNames.Contains(RoleNames.NameOf(email)) ? "role"
            : DisposableDomains.Contains(email.Split('@')[1]) ? "disposable"
            : null;
        Assert.Equal((string)sample["code"], code);
        if (sample.ContainsKey("email"))
            Assert.Equal((string)sample["email"], email);
        if (sample.ContainsKey("suggestion"))
            Assert.Equal((string)sample["suggestion"], TypoHints.Suggest(email));
    }

    [Theory]
    [InlineData(null, "blank")]
    [InlineData("\u200B\uFEFF ", "blank")]
    [InlineData("ana", "missing_at")]
    [InlineData("ana @example.org", "space_before_at")]
    [InlineData("ana@ example.org", "space_after_at")]
    [InlineData("ana@@example.org", "several_ats")]
    [InlineData("ana@example.org, Bo <bo@example.org>", "several_addresses")]
    [InlineData("Ana <ana@example.org>, Bo <bo@example.org>", "several_addresses")]
    [InlineData("Ana\r\nBcc: <bo@example.org>", "hidden_character")]
    [InlineData("a\u200Bna@example.org", "hidden_character")]
    [InlineData("ana@exam\u00ADple.org", "hidden_character")]
    [InlineData("@example.org", "nothing_before_at")]
    [InlineData("ana@", "nothing_after_at")]
    [InlineData("ana@example,org", "comma")]
    [InlineData("\"ana\"@example.org", "quotes")]
    [InlineData("o’dea@example.org", "curly_apostrophe")]
    [InlineData("ana@[192.0.2.1]", "brackets")]
    [InlineData("a:na@example.org", "character_before_at")]
    [InlineData("ana@example.org™", "character_after_at")]
    [InlineData("josé@example.org", "accent_before_at")]
    [InlineData(".ana@example.org", "starts_with_dot")]
    [InlineData("ana.@example.org", "dot_before_at")]
    [InlineData("ana@.example.org", "dot_after_at")]
    [InlineData("ana@bücher.example。", "ends_with_dot")]
    [InlineData("ana@bücher..example", "two_dots")]
    [InlineData("ana@example-.org", "misplaced_hyphen")]
    [InlineData("ana@example", "missing_ending")]
    [InlineData("ana@192.0.2.1", "numeric_ending")]
    [InlineData("ana@xn--0.example", "international_domain")]
    public void Parse_faulty_address_names_the_fault(string? input, string fault) =>
        Assert.Equal($"address.{fault}", AddressParser.Parse(input).Fault.MessageKey());

    [Theory]
    [InlineData("Ana <MAILTO:Ana@Example.org>", "ana@example.org")]
    [InlineData("ana@example.org<mailto:ana@example.org>", "ana@example.org")]
    [InlineData("\"ana@home\" <ana@example.org>", "ana@example.org")]
    [InlineData("ana@BU\u0308CHER.example", "ana@xn--bcher-kva.example")]
    [InlineData("ana@ｅxample。org", "ana@example.org")]
    [InlineData("ana@пример.рф", "ana@xn--e1afmkfd.xn--p1ai")]
    [InlineData("ana@a--b.example", "ana@a--b.example")]
    [InlineData("JOSE\u0301@example.org", "josé@example.org")]
    [InlineData("\u212Aim@example.org", null)]
    [InlineData("ééééééééééééééééééééééééééééééééé@example.org", null)]
    public void Parse_with_unicode_allowed_gives_one_stored_form(string input, string? stored) =>
        Assert.Equal(stored, AddressParser.Parse(input, allowUnicodeLocalPart: true).Email);

    [Fact]
    public void Parse_clean_address_returns_the_same_string()
    {
        var email = "niamh.o'dea+news@mail.my-example.org";
        Assert.Same(email, AddressParser.Parse(email).Email);
    }

    [Fact]
    public void Parse_huge_input_is_too_long() =>
        Assert.Equal(AddressFault.TooLong, AddressParser.Parse(new string('a', 5_000_000) + "@example.org").Fault);

    [Theory]
    [InlineData("Ana <Ana@Bücher.example>", "ana@xn--bcher-kva.example")]
    [InlineData(" \"Ana Ruiz\"@Localhost ", "\"ana ruiz\"@localhost")]
    [InlineData("\u212Aim@x", "\u212Aim@x")]
    [InlineData("a@b@c", null)]
    [InlineData("ana@", null)]
    [InlineData("a\0@b", null)]
    public void ParseStorable_takes_what_a_column_can_hold(string input, string? stored) =>
        Assert.Equal(stored, AddressParser.ParseStorable(input).Email);

    [Theory]
    [InlineData(" @Bücher.Example ", "xn--bcher-kva.example")]
    [InlineData("example.org", "example.org")]
    [InlineData("ana@example.org", null)]
    [InlineData("org", null)]
    [InlineData("@", null)]
    public void ParseDomain_gives_the_stored_form_or_null(string input, string? stored) =>
        Assert.Equal(stored, AddressParser.ParseDomain(input));

    [Theory]
    [InlineData("xn--a@xn--bcher-kva.example", "xn--a@bücher.example")]
    [InlineData("ana@xn--0.example", "ana@xn--0.example")]
    [InlineData("ana@xn--ls8h.example", "ana@xn--ls8h.example")]
    [InlineData("ana@xn--g2ial.example", "ana@xn--g2ial.example")]
    public void ToDisplay_shows_only_a_valid_domain_in_unicode(string stored, string shown) =>
        Assert.Equal(shown, AddressParser.ToDisplay(stored));

    [Theory]
    [InlineData("")]
    [InlineData("es")]
    public void Messages_cover_every_fault(string culture)
    {
        var texts = new ResourceManager(typeof(AddressMessages)).GetResourceSet(new CultureInfo(culture), true, tryParents: false);
        Assert.All(Enum.GetValues<AddressFault>().Skip(1), fault => Assert.NotNull(texts.GetString($"errors.{fault.MessageKey()}")));
    }

    [Fact]
    public void Letters_taken_under_invariant_globalization_get_the_same_domain_as_with_full_support()
    {
        var letters =
            Enumerable.Range(0x80, 0xD780).Select(code => (char)code).Where(UnicodeSupport.NeedsOnlyLowerCase).Where(char.IsLetter);
        Assert.All(letters.Chunk(10).Select(word => new string(word)),
            word => Assert.Equal(Characters.ToLower(word), InternationalDomains.ToUnicode(InternationalDomains.ToAscii(word))));
    }
}
