using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Checks a list of addresses or domains that is reported in one call.</summary>
internal static class ReportedLists
{
    public const int MaxEntries = 10_000;
    private const int MaxFaultsNamed = 20;

    public static void CheckSize(int count, string property, ValidationErrors errors)
    {
        if (count > MaxEntries)
            errors.Add(property, "too_many", values: new Dictionary<string, object?> { ["count"] = MaxEntries });
    }

    /// <summary>The stored forms of the entries that have one. The others become errors.</summary>
    public static IEnumerable<string> Parse(
        IReadOnlyList<string?>? given, string property, Func<string?, string?> parse, ValidationErrors errors)
    {
        foreach (var (index, text) in (given ?? []).Index())
        {
            if (parse(text) is { } value)
            {
                yield return value;
            }
            else if (errors.Count < MaxFaultsNamed)
            {
                errors.Add(
                    property, "invalid", messageKey: "malformed_item",
                    values: new Dictionary<string, object?> { ["position"] = index + 1 });
            }
        }
    }
}
