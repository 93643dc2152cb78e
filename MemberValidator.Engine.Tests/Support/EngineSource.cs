using System.Text.RegularExpressions;

namespace MemberValidator.Engine.Tests;

internal static class EngineSource
{
    private static readonly string Folder = Repository.PathTo("MemberValidator.Engine");

    /// <summary>The engine's source files that hold the pattern, as paths such as "Storage/Tables.cs".</summary>
    public static List<string> FilesMatching(string pattern) =>
    [
        .. from file in Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories)
           let path = Path.GetRelativePath(Folder, file).Replace('\\', '/')
           where path.Split('/')[0] is not ("bin" or "obj") && Regex.IsMatch(File.ReadAllText(file), pattern)
           orderby path
           select path,
    ];
}
