using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Addresses that are reported as unsubscribed, bounced or complained, for one client or for all.</summary>
internal sealed record SuppressionReport(IReadOnlyList<string?>? Emails, SuppressionReason? Reason, long? ClientId);

/// <summary>Checks an administrator's report of many suppressions, and records it.</summary>
[Scoped]
internal sealed class SuppressionReporter(EngineDatabase database, Suppressor suppressor, IRecordValidator validator)
{
    /// <summary>Records all of them, or none if any is malformed.</summary>
    public async Task<ValidationErrors> ReportAsync(SuppressionReport report, CancellationToken cancellationToken)
    {
        var errors = validator.NewErrors(report);
        if (report.Emails is null)
            errors.Add(nameof(report.Emails), "blank");
        else
            ReportedLists.CheckSize(report.Emails.Count, nameof(report.Emails), errors);
        if (report.Reason is null)
            errors.Add(nameof(report.Reason), "inclusion", messageKey: "not_a_suppression_reason");
        if (report.ClientId is { } id && await database.Context.ReadAsync<ClientBase>(id, cancellationToken) is null)
            errors.Add(nameof(report.ClientId), "required");
        if (!errors.IsEmpty)
            return errors;

        var suppressions = ReportedLists.Parse(report.Emails, nameof(report.Emails), StoredMember.AddressOf, errors)
            .Select(email => suppressor.New(email, report.ClientId, report.Reason!.Value)).ToList();
        if (errors.IsEmpty)
            await suppressor.SuppressAsync(suppressions, cancellationToken);
        return errors;
    }
}
