using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>Runs the package's build target on a project in a temporary folder.</summary>
public sealed class HiddenTypeWarningTests : IDisposable
{
    private static readonly Dictionary<string, string> Sources = new()
    {
        ["App/FileScoped.cs"] = "using A;\nnamespace Shop.Web;\n\n// It's 9%: $(Name) @(Items); \"x\"\npublic sealed class Client;",
        ["App/Block.cs"] = "namespace Shop\r\n{\r\n    internal record Import(int Id);\r\n}",
        ["App/OneLine.cs"] = "namespace Shop; public class Consent;",
        ["App/Extension.cs"] = "public partial class Member\n{\n}",
        ["App/Nested.cs"] = "namespace Shop;\n\npublic class Api\n{\n    public class Client;\n}",
        ["App/Alike.cs"] = "namespace Shop;\n\npublic class ClientList;\npublic class Import<T>;\n// class Client",
        ["Domain/Models/Referenced.cs"] = "namespace Domain;\n\npublic record struct Referral;",
    };

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("member-validator-build-");

    [Theory]
    [InlineData("", "Block:Import FileScoped:Client OneLine:Consent Referenced:Referral")]
    [InlineData("<NoWarn>CS1591;MV0001</NoWarn>", "")]
    [InlineData("<MemberValidatorModels>false</MemberValidatorModels>", "")]
    public async Task Build_warns_of_each_type_that_a_model_hides(string property, string warnings)
    {
        foreach (var (path, source) in Sources)
        {
            _folder.CreateSubdirectory(Path.GetDirectoryName(path));
            await File.WriteAllTextAsync(Path.Combine(_folder.FullName, path), source);
        }

        var project = Path.Combine(_folder.FullName, "App", "App.proj");
        await File.WriteAllTextAsync(project, $"""
            <Project>
              <PropertyGroup>{property}</PropertyGroup>
              <ItemGroup>
                <Compile Include="*.cs;NotGeneratedYet.cs" />
                <ProjectReference Include="../Domain/Domain.csproj" />
              </ItemGroup>
              <Import Project="{Repository.PathTo("MemberValidator.Engine", "build", "MemberValidator.Engine.targets")}" />
            </Project>
            """);

        string[] arguments = ["msbuild", project, "-t:WarnOfTypesHiddenByMemberValidator", "-nodeReuse:false"];
        using var build = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        var output = await build.StandardOutput.ReadToEndAsync();
        await build.WaitForExitAsync();

        Assert.True(build.ExitCode == 0, output);
        var found = Regex.Matches(output, @"(\w+)\.cs ?: warning MV0001: .*? global (\w+)").Select(each => each.Result("$1:$2"));
        Assert.Equal(warnings, string.Join(' ', found.Order()));
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
