using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Validation.Samples;

public class DocumentedSampleTests
{
    [Theory, InlineData("validation.md"), InlineData("callbacks.md")]
    public void Page_everyCSharpBlock_isInTheCompiledSamples(string page)
    {
        var folder = Repository.PathTo("MemberValidator.Engine.Tests", "Validation", "Samples");
        var compiled = Squeeze(string.Concat(Directory.GetFiles(folder).Select(File.ReadAllText)));
        var blocks = File.ReadAllText(Repository.PathTo("docs", page)).Split("```csharp")[1..].Select(rest => rest.Split("```")[0]);

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeeze(block), compiled));
    }

    private static string Squeeze(string code) => Regex.Replace(code, @"\s+", "");
}
