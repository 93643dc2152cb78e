using System.Collections.Frozen;

namespace MemberValidator.Addresses;

/// <summary>A file under <c>Lists/</c>: words separated by white space, and comment lines that start with #.</summary>
internal static class EmbeddedList
{
    public static IEnumerable<string> Read(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedList).Assembly.GetManifestResourceStream($"lists/{name}.txt")!);
        while (reader.ReadLine() is { } line)
        {
            if (line.StartsWith('#'))
                continue;
            foreach (var word in line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                yield return word;
        }
    }

    public static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> ReadSet(string name) =>
        Read(name).ToFrozenSet(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
}
