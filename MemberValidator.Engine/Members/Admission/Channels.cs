namespace MemberValidator.Members;

internal static class Channels
{
    private static readonly string[] Names = [.. Enum.GetNames<MemberChannel>().Select(name => name.ToLowerInvariant())];
    private static readonly string[][] Contexts = [.. Names.Select(name => new[] { "create", name })];

    /// <summary>The channel's name in the API, in metrics and as a context of rules.</summary>
    public static string Name(this MemberChannel channel) => Names[(int)channel];

    public static IReadOnlyList<string> RuleContexts(this MemberChannel channel) => Contexts.ElementAtOrDefault((int)channel) ?? [];
}
