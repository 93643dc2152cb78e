using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Addresses and domains that are reported as traps.</summary>
internal sealed record SpamTrapReport(IReadOnlyList<string?>? Emails = null, IReadOnlyList<string?>? Domains = null);

/// <summary>Records many spam traps at once. One that is known already is no fault.</summary>
[Scoped]
internal sealed class SpamTrapReporter(
    EngineDatabase database, BatchInserter inserter, ICurrentActor currentActor, IRecordValidator validator)
{
    public const int MaxPerReport = 10_000;
    private const int MaxFaultsNamed = 20;

    /// <summary>Records all of them, or none if any is malformed.</summary>
    public async Task<ValidationErrors> ReportAsync(SpamTrapReport report, CancellationToken cancellationToken)
    {
        var errors = validator.NewErrors(report);
        if (report is { Emails: null, Domains: null })
            errors.Add(nameof(report.Emails), "blank");
        else if ((report.Emails?.Count ?? 0) + (report.Domains?.Count ?? 0) > MaxPerReport)
            errors.Add(nameof(report.Emails), "too_many", values: new Dictionary<string, object?> { ["count"] = MaxPerReport });
        if (!errors.IsEmpty)
            return errors;

        var values = Parse(report.Emails, nameof(report.Emails), MemberStanding.AddressOf, errors)
            .Union(Parse(report.Domains, nameof(report.Domains), AddressParser.ParseDomain, errors))
            .Order(StringComparer.Ordinal) // Two reports that overlap then wait for each other, and cannot deadlock.
            .ToArray();
        if (errors.IsEmpty)
            await InsertAsync(values, (await currentActor.GetAsync()).Name, cancellationToken);
        return errors;
    }

    private static IEnumerable<string> Parse(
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

    private Task<int> InsertAsync(string[] values, string reporter, CancellationToken cancellationToken)
    {
        var db = database.Context;
        return db.InTransactionRetryingDuplicatesAsync(
            async () =>
            {
                var known = await db.Query<SpamTrapBase>().Select(trap => trap.Value)
                    .Where(value => EF.Parameter(values).Contains(value)).ToListAsync(cancellationToken);
                var traps = values.Except(known).Select(NewTrap).ToList();
                await inserter.InsertAsync(traps, cancellationToken);
                return traps.Count;
            },
            cancellationToken);

        SpamTrapBase NewTrap(string value)
        {
            var trap = db.New<SpamTrapBase>();
            (trap.Value, trap.ReportedBy) = (value, reporter);
            return trap;
        }
    }
}
