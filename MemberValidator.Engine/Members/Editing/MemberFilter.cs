using System.Globalization;
using MemberValidator.Models;

namespace MemberValidator.Members;

/// <summary>Which members a list, an export or the API should show. What is null does not narrow it.</summary>
internal sealed record MemberFilter(long? ClientId, MemberStatus? Status, MemberChannel? Channel, long? ImportId)
{
    /// <param name="byAddress">Whether the caller goes on to narrow by the address, whose index should then be used.</param>
    public IQueryable<MemberBase> Of(IQueryable<MemberBase> members, bool byAddress = false)
    {
        if (Status is { } status)
            members = members.Where(member => member.Status == status);
        if (Channel is { } channel)
            members = members.Where(member => member.Channel == channel);
        if (ImportId is { } importId)
            members = members.Where(member => member.ImportId == importId);

        // The "+ 0" keeps the planner off the client's index, by which it would read every member of a large client.
        return ClientId is not { } clientId ? members
            : byAddress ? members.Where(member => member.ClientId + 0 == clientId)
            : members.Where(member => member.ClientId == clientId);
    }

    /// <summary>Those with the text anywhere in their address or name. No index serves this, so it may read the whole list.</summary>
    /// <param name="asStored">The text as it would stand in a stored address.</param>
    public IQueryable<MemberBase> Containing(IQueryable<MemberBase> members, string typed, string asStored)
    {
        // SQLite changes the case of ASCII letters only, so a name is also tried as typed and with capitals.
        var lower = typed.ToLowerInvariant();
        var capitalized = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(lower);
#pragma warning disable CA1304, CA1311, CA1862 // EF translates only these overloads.
        return Of(members).Where(member => member.Email.Contains(asStored)
            || member.FullName.ToLower().Contains(lower) || member.FullName.Contains(typed) || member.FullName.Contains(capitalized));
#pragma warning restore CA1304, CA1311, CA1862
    }
}
