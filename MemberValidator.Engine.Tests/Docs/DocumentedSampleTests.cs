namespace MemberValidator.Engine.Tests.Docs;

public class DocumentedSampleTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Repository.PathTo("docs"), "*.md", SearchOption.AllDirectories)
            .Where(page => SampleCompiler.HasSamples(File.ReadAllText(page)))
            .Select(page => Path.GetRelativePath(Repository.PathTo(), page)),
    ];

    [Theory, MemberData(nameof(Pages))]
    public void Every_sample_of_a_page_compiles_with_the_usings_that_it_shows(string page)
    {
        var markdown = File.ReadAllText(Repository.PathTo(page));

        var errors = SampleCompiler.ErrorsIn(markdown);

        Assert.True(SampleCompiler.HasSamples(markdown));
        Assert.True(errors.Count == 0, string.Join('\n', errors.Select(error => $"{page}:{error}")));
    }

    [Theory]
    [InlineData("```csharp\nawait db.SaveChangesWithoutValidationAsync();\n```", "2: CS1061")]
    [InlineData("Text\n\n   ```cs\n   ICertifier certifier = null!;\n   ```", "4: CS0246")]
    [InlineData("```csharp\nusing MemberValidator.Members;\nclass A;\n```\n```c#\nclass B(A a, ICertifier b);\n```", "6: CS0246")]
    [InlineData("<!-- given: static ICertifier certifier; -->\n```csharp\ncertifier.Approve(input);\n```", "3: CS1061")]
    public void A_sample_with_a_missing_using_or_a_wrong_name_fails(string markdown, string error) =>
        Assert.StartsWith(error, Assert.Single(SampleCompiler.ErrorsIn(markdown)));
}
