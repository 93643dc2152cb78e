using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MemberValidator.Engine.Tests.Docs;

/// <summary>
/// Compiles each C# block of a page as one file of a new web app that references the engine. A block can use what is given below, the
/// types of the page's earlier blocks, and the static members and types in any earlier comment <c>&lt;!-- given: ... --&gt;</c>.
/// </summary>
internal static partial class SampleCompiler
{
    private const string Given = """
        internal static WebApplicationBuilder builder;
        internal static WebApplication app;
        internal static IHost host;
        internal static MemberValidatorBuilder engine;
        internal static IServiceProvider services;
        internal static AppDb db;
        internal static ModelBuilder modelBuilder;
        internal static DbContextOptionsBuilder options;
        internal static Member member;
        internal static Client client;
        internal static long clientId;
        internal static MemberParams input;
        internal static CancellationToken cancellationToken;
        public class AppDb(DbContextOptions options) : DbContext(options);
        """;

    private static readonly string[] ImplicitUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Net.Http.Json", "System.Threading",
        "System.Threading.Tasks", "Microsoft.AspNetCore.Builder", "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Http",
        "Microsoft.AspNetCore.Routing", "Microsoft.Extensions.Configuration", "Microsoft.Extensions.DependencyInjection",
        "Microsoft.Extensions.Hosting", "Microsoft.Extensions.Logging", "static Given",
    ];

    private static readonly IEnumerable<string> UsingsOfTheGiven = typeof(Validatable).Assembly.GetExportedTypes()
        .Select(type => type.Namespace).Where(name => name is not null && name.StartsWith("MemberValidator", StringComparison.Ordinal))
        .Concat(["Microsoft.EntityFrameworkCore", "System.Net"]).Distinct();

    // The tests' own dependencies, less the hosts, which each have a Member already.
    private static readonly CSharpCompilation NewApp = CSharpCompilation.Create(
        "NewApp",
        [
            Parse(string.Concat(ImplicitUsings.Select(name => $"global using {name};"))),
            .. Directory.GetFiles(Repository.PathTo("MemberValidator.Engine", "HostModels")).Select(file => Parse(File.ReadAllText(file))),
        ],
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(file => Path.GetFileName(file) is not ("DummyHost.dll" or "overrides-sample.dll" or "MemberValidator.Engine.Tests.dll"))
            .Select(file => MetadataReference.CreateFromFile(file)),
        new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));

    public static bool HasSamples(string markdown) => Block().IsMatch(markdown);

    /// <summary>Such as "12: CS0246 The type or namespace name ...", with the line in the page.</summary>
    public static List<string> ErrorsIn(string markdown)
    {
        var (errors, earlier) = (new List<string>(), new List<SyntaxNode>());
        foreach (var code in Block().Matches(markdown).Select(block => block.Groups["code"]))
        {
            var before = markdown[..code.Index];
            var sample = Parse(new string('\n', before.Count('\n')) + code.Value).GetRoot();
            var declared = TypesIn(sample).Select(NameOf).ToHashSet();
            earlier = earlier.ConvertAll(root => Without(root, TypesIn(root).Where(type => declared.Contains(NameOf(type)))));

            SyntaxNode[] files = [sample, .. earlier];
            var app = NewApp.AddSyntaxTrees(files.Select(root => root.SyntaxTree).Append(Parse(GivenFor(files, before))));
            errors.AddRange(
                from error in app.GetDiagnostics()
                where error.Severity == DiagnosticSeverity.Error && error.Id != "CS5001" // A block of types alone has no entry point.
                select $"{error.Location.GetLineSpan().StartLinePosition.Line + 1}: {error.Id} {error.GetMessage(null)}");
            earlier.Add(Without(sample, sample.ChildNodes().OfType<GlobalStatementSyntax>()));
        }

        return [.. errors.Distinct()];
    }

    private static string GivenFor(SyntaxNode[] files, string pageSoFar)
    {
        var hasPhone = files.SelectMany(TypesIn).Where(type => NameOf(type) == nameof(Member))
            .SelectMany(type => type.ChildNodes().OfType<PropertyDeclarationSyntax>()).Any(property => property.Identifier.Text == "Phone");

        // A page's own are made public, so that its comments need not say so.
        var pagesOwn = GivenComment().Matches(pageSoFar)
            .SelectMany(comment => TypesIn(Parse($"class Page {{ {comment.Groups[1].Value} }}").GetRoot()))
            .SelectMany(page => page.ChildNodes().OfType<MemberDeclarationSyntax>())
            .Select(given => given.Modifiers.Any(SyntaxKind.PublicKeyword) ? $"{given}" : $"public {given}");
        return $$"""
            {{string.Concat(UsingsOfTheGiven.Select(name => $"using {name};"))}}
            public static class Given { {{Given}} {{string.Concat(pagesOwn)}} }
            public partial class Member { {{(hasPhone ? "" : "public string? Phone { get; set; }")}} }
            """;
    }

    private static IEnumerable<BaseTypeDeclarationSyntax> TypesIn(SyntaxNode root) => root.ChildNodes().OfType<BaseTypeDeclarationSyntax>();

    private static string NameOf(BaseTypeDeclarationSyntax type) => type.Identifier.Text;

    private static SyntaxNode Without(SyntaxNode root, IEnumerable<SyntaxNode> nodes) =>
        Parse(root.RemoveNodes(nodes, SyntaxRemoveOptions.KeepNoTrivia)?.ToFullString() ?? "").GetRoot();

    private static SyntaxTree Parse(string code) => CSharpSyntaxTree.ParseText(code);

    [GeneratedRegex(@"^ *```(?:csharp|cs|c#)\r?\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"<!-- given:(.*?)-->", RegexOptions.Singleline)]
    private static partial Regex GivenComment();
}
