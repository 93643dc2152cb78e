using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Members;

/// <summary>Finds the members that an entry on one of the operator's lists speaks of.</summary>
#pragma warning disable CA1310 // EF translates only these overloads.
internal static class MemberSearches
{
    /// <summary>Those at a domain or below it, or those with an address's name and domain and some +tag.</summary>
    public static IQueryable<MemberBase> CoveredBy(this IQueryable<MemberBase> members, string value)
    {
        if (value.IndexOf('@') is not (> 0 and var at))
            return members.AtDomain(value);
        var atDomain = value[at..];
        return members.WhereStartsWith(nameof(MemberBase.Email), $"{value[..at]}+").Where(member => member.Email.EndsWith(atDomain));
    }

    /// <summary>Those with this name before the @, with or without a +tag.</summary>
    public static IQueryable<MemberBase> Named(this IQueryable<MemberBase> members, string name)
    {
        var (plain, tagged) = ($"{name}@", $"{name}+");
        return members.WhereStartsWith(nameof(MemberBase.Email), name)
            .Where(member => member.Email.StartsWith(plain) || member.Email.StartsWith(tagged));
    }

    /// <summary>No index serves this: it reads every address.</summary>
    public static IQueryable<MemberBase> AtDomain(this IQueryable<MemberBase> members, string domain)
    {
        var (at, below) = ($"@{domain}", $".{domain}");
        return members.Where(member => member.Email.EndsWith(at) || member.Email.EndsWith(below));
    }
}
