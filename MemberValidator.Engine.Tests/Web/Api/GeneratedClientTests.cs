using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NJsonSchema.CodeGeneration.CSharp;
using NSwag.CodeGeneration.CSharp;

namespace MemberValidator.Engine.Tests.Web.Api;

public class GeneratedClientTests
{
    private const string Caller = """
        using System;
        using System.Linq;
        using System.Net.Http;
        using System.Threading.Tasks;
        using Generated;

        public static class Caller
        {
            public static async Task<string> RunAsync(HttpClient http)
            {
                var api = new Api(http) { BaseUrl = http.BaseAddress.ToString() };
                long clientId = (await api.MemberValidator_Api_CreateClientAsync(new NewClient { Name = "Weekly", MemberLimit = 5 })).Id;
                var added = await api.MemberValidator_Api_CertifyAsync(clientId, new NewMember { Email = "Ana@example.org" });
                var page = await api.MemberValidator_Api_ListMembersAsync(clientId, limit: 1, status: StatusFilter.Active);
                try
                {
                    await api.MemberValidator_Api_CertifyAsync(clientId, new NewMember { Email = "info@example.org" });
                    return "not refused";
                }
                catch (ApiException<RefusalProblem> refused)
                {
                    return $"{added.Status == MemberStatus.Active} {page.Items.Single().Email} {refused.Result.Codes["email"].Single()}";
                }
            }
        }
        """;

    [Fact]
    public async Task A_client_that_NSwag_generates_from_the_document_compiles_and_adds_a_member()
    {
        await using var host = await TestHost.StartAsync();
        var document = await NSwag.OpenApiDocument.FromJsonAsync((await host.Anonymous.GetAsync("/openapi/v1.json")).Text);
        var settings = new CSharpClientGeneratorSettings
        {
            ClassName = "Api",
            GenerateOptionalParameters = true,
            OperationNameGenerator = new NSwag.CodeGeneration.OperationNameGenerators.SingleClientFromOperationIdOperationNameGenerator(),
            CSharpGeneratorSettings = { Namespace = "Generated", JsonLibrary = CSharpJsonLibrary.NewtonsoftJson },
        };
        var assembly = Compile(new CSharpClientGenerator(document, settings).GenerateFile(), Caller);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.Url };
        http.DefaultRequestHeaders.Authorization = new("Bearer", TestHost.AdministratorKey);

        Assert.Equal(
            "True ana@example.org role", await (Task<string>)assembly.GetType("Caller").GetMethod("RunAsync").Invoke(null, [http]));
    }

    [Fact]
    public async Task The_document_gives_every_route_its_security_and_problems_and_every_number_one_type()
    {
        await using var host = await TestHost.StartAsync();
        var document = await host.Anonymous.GetAsync("/openapi/v1.json");

        var operations =
            document.Json["paths"].AsObject().Where(path => path.Key.StartsWith("/member-validator/api/", StringComparison.Ordinal))
            .SelectMany(path => path.Value.AsObject().Select(method => (Path: path.Key, Operation: method.Value))).ToList();

        Assert.NotEmpty(operations);
        Assert.All(operations, each =>
        {
            var responses = each.Operation["responses"].AsObject();
            Assert.True(!each.Path.Contains('{') || responses.ContainsKey("404"), each.Path);
            Assert.True(!responses.ContainsKey("403") || each.Operation["security"] is JsonArray { Count: > 0 }, each.Path);
            Assert.True(responses["422"]?.ToJsonString().Contains("RefusalProblem", StringComparison.Ordinal) != false, each.Path);
            Assert.All(
                each.Operation["parameters"]?.AsArray().Where(parameter => (string)parameter["name"] is "limit" or "after") ?? [],
                parameter => Assert.Equal("integer", (string)parameter["schema"]["type"]));
        });
        Assert.DoesNotMatch(@"""integer"",\s*""string""", document.Text);
        var list = document.Json["paths"]["/member-validator/api/clients/{clientId}/members"]["get"];
        Assert.NotNull(list["responses"]["400"]);
        Assert.Equal("integer", (string)list["parameters"].AsArray().Single(each => (string)each["name"] == "after")["schema"]["type"]);
    }

    private static Assembly Compile(params string[] sources)
    {
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')[0] is "System" or "Newtonsoft" or "netstandard")
            .Select(path => MetadataReference.CreateFromFile(path));
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create(
            "GeneratedClient", sources.Select(source => CSharpSyntaxTree.ParseText(source)), references,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)).Emit(image);
        Assert.True(
            result.Success, string.Join('\n', result.Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).Take(10)));
        return Assembly.Load(image.ToArray());
    }
}
