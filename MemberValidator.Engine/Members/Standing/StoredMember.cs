using System.Linq.Expressions;
using MemberValidator.Addresses;
using MemberValidator.Models;

namespace MemberValidator.Members;

/// <summary>The engine's columns of a member as the database has them, whatever a context believes.</summary>
internal sealed record StoredMember(
    long Id, long ClientId, string Email, string? FirstName, string? LastName, MemberStatus Status, MemberChannel Channel, long? ImportId,
    DateTime CreatedAt)
{
    public static Expression<Func<MemberBase, StoredMember>> Projection { get; } = row =>
        new(row.Id, row.ClientId, row.Email, row.FirstName, row.LastName, row.Status, row.Channel, row.ImportId, row.CreatedAt);

    public static Func<MemberBase, StoredMember> Of { get; } = Projection.Compile();

    /// <summary>The form that facts are stored under, since an old app's rows were never normalised; null if it is no address.</summary>
    public static string? AddressOf(string? email) => AddressParser.ParseStorable(email).Email;

    /// <summary>The form to ask a verifier about; null if the address is malformed.</summary>
    public static string? WellFormedAddressOf(string? email) => AddressParser.Parse(email, allowUnicodeLocalPart: true).Email;
}
