using System.Collections;
using System.Globalization;
using System.Resources;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class TranslationTests
{
    public static TheoryData<string> Files => new(typeof(IEngineText).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(".resources", StringComparison.Ordinal))
        .Select(Path.GetFileNameWithoutExtension));

    [Theory]
    [MemberData(nameof(Files))]
    public void Resx_everyKey_hasASpanishTextWithTheSamePlaceholders(string file) => Assert.Equal(Outline(file, ""), Outline(file, "es"));

    [Fact]
    public void Resx_acrossFiles_neverRepeatsAKey() => Assert.Empty(
        Files.SelectMany(file => Texts(file.Data, "").Keys).CountBy(key => key).Where(key => key.Value > 1).Select(key => key.Key));

    private static Dictionary<string, string> Texts(string file, string culture) => new ResourceManager(file, typeof(IEngineText).Assembly)
        .GetResourceSet(new CultureInfo(culture), createIfNotExists: true, tryParents: false)
        .Cast<DictionaryEntry>()
        .ToDictionary(entry => (string)entry.Key, entry => (string)entry.Value);

    private static IEnumerable<string> Outline(string file, string culture) => Texts(file, culture)
        .Where(text => !string.IsNullOrWhiteSpace(text.Value))
        .Select(text => $"{text.Key} {string.Concat(Placeholders.Pattern().Matches(text.Value).Select(m => m.Value).Distinct().Order())}")
        .Order();
}
