using System.Text.Json.Serialization;
using MemberValidator.Models;

namespace MemberValidator.Web;

internal sealed record SuppressionJson(
    long Id, string Email, [property: JsonConverter(typeof(SnakeCase<SuppressionReason>))] SuppressionReason Reason, long? ClientId,
    bool ByOwner, long? ImportId, DateTime CreatedAt)
{
    public static SuppressionJson Of(SuppressionBase entry) =>
        new(entry.Id, entry.Email, entry.Reason, entry.ClientId, entry.ByOwner, entry.ImportId, entry.CreatedAt);
}

internal sealed record SpamTrapJson(long Id, string Value, string? ReportedBy, DateTime CreatedAt)
{
    public static SpamTrapJson Of(SpamTrapBase entry) => new(entry.Id, entry.Value, entry.ReportedBy, entry.CreatedAt);
}

internal sealed record ReservationJson(long Id, string Value, long ClientId, DateTime CreatedAt)
{
    /// <summary>How many of other clients' members it covers. Only the answer to an add counts them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? ActiveMembers { get; init; }

    public static ReservationJson Of(ExclusivityBase entry) => new(entry.Id, entry.Value, entry.ClientId, entry.CreatedAt);
}

internal sealed record AddressRuleJson(
    long Id, [property: JsonConverter(typeof(SnakeCase<AddressRuleKind>))] AddressRuleKind Kind, string Value, bool Allows, long? ClientId,
    DateTime CreatedAt)
{
    /// <summary>How many members it would refuse. Only the answer to an add counts them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? ActiveMembers { get; init; }

    public static AddressRuleJson Of(AddressRuleBase entry) =>
        new(entry.Id, entry.Kind, entry.Value, entry.Allows, entry.ClientId, entry.CreatedAt);
}
