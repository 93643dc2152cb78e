using System.Collections.Frozen;

namespace MemberValidator.Addresses;

/// <summary>Mailboxes such as info@ that belong to a job and not to a person. Takes stored forms.</summary>
internal static class RoleNames
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Names = EmbeddedList.ReadSet("role-names");

    /// <summary>The local part without its +tag.</summary>
    public static ReadOnlySpan<char> NameOf(string email)
    {
        var end = email.AsSpan().IndexOfAny('+', '@');
        return end < 0 ? email : email.AsSpan(0, end);
    }

    public static bool Contains(ReadOnlySpan<char> name) => Names.Contains(name);
}
