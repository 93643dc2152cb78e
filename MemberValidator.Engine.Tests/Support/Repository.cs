namespace MemberValidator.Engine.Tests;

public static class Repository
{
    private static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathTo(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "MemberValidator.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
