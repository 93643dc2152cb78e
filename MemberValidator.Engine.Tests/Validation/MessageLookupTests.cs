using MemberValidator.Validation;
using Microsoft.Extensions.Localization;

namespace MemberValidator.Engine.Tests.Validation;

public class MessageLookupTests
{
    private static readonly string[] MostExactFirst =
    [
        "errors.GhostWriter.Name.blank", "errors.GhostWriter.blank", "errors.Writer.Name.blank", "errors.Writer.blank", "errors.Name.blank",
        "errors.blank",
    ];

    [Fact]
    public void Message_severalKeys_takesTheMostExact() => Assert.All(MostExactFirst, (key, index) =>
        Assert.Equal(key, Errors([.. MostExactFirst[index..].Select(other => (other, other))]).Add("Name", "blank").Message));

    [Theory]
    [InlineData("errors.invalid", "has a space before the @")]
    [InlineData("errors.Writer.Url.invalid", "ours")]
    [InlineData("errors.address.space_before_at", "ours")]
    public void Message_withAKey_yieldsOnlyToAHostsTextForThatKeyOrProperty(string key, string message) =>
        Assert.Equal(message, Errors((key, "ours")).Add("Url", "invalid", messageKey: "address.space_before_at").Message);

    [Fact]
    public void Message_unknownCode_isInvalid() => Assert.Equal("is invalid", Errors().Add("Name", "unheard_of").Message);

    [Fact]
    public void Message_addedByHand_readsTheValueFromTheRecord() => Assert.Equal("Ana?", Errors().Add("Name", "odd", "%{value}?").Message);

    [Theory]
    [InlineData("es-MX", "Nombre no puede estar en blanco")]
    [InlineData("ja", "Name can't be blank")]
    [InlineData("", "Name can't be blank")]
    public void FullMessage_cultureWhenRead_picksTheLanguage(string name, string message)
    {
        using var app = Rules.App(builder => builder.AddMessage("properties.Writer.Name", "Nombre", "es"));
        var error = app.Validator().NewErrors(new Writer()).Add("Name", "blank");
        Assert.Equal("Name can't be blank", error.FullMessage);

        using var culture = new CultureScope(name);
        Assert.Equal(message, error.FullMessage);
    }

    [Fact]
    public void FullMessage_formatForOneProperty_isUsed() =>
        Assert.Equal("must be odd!", Errors(("errors.Writer.Age.full_message", "%{message}!")).Add("Age", "odd").FullMessage);

    [Theory]
    [InlineData("en", 0, "zero")]
    [InlineData("en", 1, "one")]
    [InlineData("en", 21, "other")]
    [InlineData("en", 1.5, "other")]
    [InlineData("ru", 21, "one")]
    [InlineData("pl", 22, "few")]
    [InlineData("pl", 12, "other")]
    public void Format_count_picksThePlural(string language, double count, string form)
    {
        using var culture = new CultureScope(language);
        var text = Text(("rows.zero", "zero"), ("rows.one", "one"), ("rows.few", "few"), ("rows.other", "other"));

        Assert.Equal(form, text.Format("rows", ("count", count)));
    }

    [Fact]
    public void HumanNames_keysAttributesThenSpelling_inThatOrder()
    {
        var text = Text(
            ("models.Writer.one", "Author"), ("models.Writer.other", "Authors"), ("properties.Age", "Years"), ("properties.Url", "x"));
        string[] properties = ["Age", "Url", "RetiresAt", "PublisherId", "Id", "HTMLBody"];

        Assert.Equal(
            ["Years", "Home page", "Retires at", "Publisher", "Id", "Html body"],
            properties.Select(p => text.PropertyName(typeof(Writer), p)));
        Assert.Equal(("Author", "Authors"), (text.ModelName(typeof(GhostWriter)), text.ModelName(typeof(Writer), 2)));
        Assert.Equal("no.such.key", text["no.such.key"]);
    }

    [Fact]
    public void AddMessages_hostsResxUnderItsResourcesPath_winsAndLeavesOursReachable()
    {
        using var app = Rules.App(builder =>
            builder.AddMessages<MessageLookupTests>().Services.AddLocalization(options => options.ResourcesPath = "Validation/Texts"));
        var errors = app.Validator().NewErrors(new Writer());

        Assert.Equal(["is needed", "must be odd"], [errors.Add("Name", "blank").Message, errors.Add("Name", "odd").Message]);
    }

    [Fact]
    public void AddMessages_localizerWhoseTextsChange_isAskedEachTime()
    {
        var store = new EditableTexts();
        using var app = Rules.App(builder => builder.AddMessages<Writer>().Services.AddSingleton<IStringLocalizerFactory>(store));
        var error = app.Validator().NewErrors(new Writer()).Add("Name", "blank");

        Assert.Equal("can't be blank", error.Message);
        store.Texts["errors.blank"] = "is needed";
        Assert.Equal("is needed", error.Message);
    }

    private static ServiceProvider App((string Key, string Text)[] texts) =>
        Rules.App(builder => Array.ForEach(texts, text => builder.AddMessage(text.Key, text.Text)));

    private static IEngineText Text(params (string, string)[] texts) => App(texts).GetRequiredService<IEngineText>();

    private static ValidationErrors Errors(params (string, string)[] texts) =>
        App(texts).Validator().NewErrors(new GhostWriter { Name = "Ana" });

    private sealed class EditableTexts : IStringLocalizerFactory, IStringLocalizer
    {
        public Dictionary<string, string> Texts { get; } = [];

        public LocalizedString this[string name] => new(name, Texts.GetValueOrDefault(name, name), !Texts.ContainsKey(name));

        public LocalizedString this[string name, params object[] arguments] => this[name];

        public IStringLocalizer Create(Type resourceSource) => this;

        public IStringLocalizer Create(string baseName, string location) => this;

        public IEnumerable<LocalizedString> GetAllStrings(bool includeParentCultures) => Texts.Keys.Select(key => this[key]);
    }
}
