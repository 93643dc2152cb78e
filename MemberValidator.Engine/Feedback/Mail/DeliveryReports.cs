using MemberValidator.Models;
using Fields = System.Collections.Generic.List<(string Name, string Value)>;

namespace MemberValidator.Feedback;

/// <summary>Reads the standard delivery status notification of RFC 3464.</summary>
internal static class DeliveryReports
{
    private static readonly string[] RecipientFields = ["original-recipient", "final-recipient", "action", "status", "diagnostic-code"];

    /// <summary>Null if the report names no recipient.</summary>
    /// <param name="report">The fields.</param>
    /// <param name="notice">The part for people, which may give the reason that the fields leave out.</param>
    public static List<FeedbackEvent>? Read(string report, string notice)
    {
        var recipients = RecipientsIn(report).Where(fields => fields.Exists(field => field.Name is "action" or "status"))
            .Where(fields => fields.Exists(field => field.Name.EndsWith("-recipient", StringComparison.Ordinal)))
            .Take(ReturnedMail.MaxRecipients).ToList();
        return recipients.Count == 0
            ? null
            : [.. recipients.Select(fields => EventOf(fields, recipients.Count == 1 ? notice : "")).OfType<FeedbackEvent>()];
    }

    // Blank lines should part the recipients, but some servers leave them out. A field that comes again surely starts the next.
    private static IEnumerable<Fields> RecipientsIn(string report)
    {
        foreach (var block in report.Split("\n\n"))
        {
            Fields recipient = [];
            foreach (var field in ReportFields.Read(block).Where(field => RecipientFields.Contains(field.Name)))
            {
                if (recipient.ValueOf(field.Name) is not null)
                {
                    yield return recipient;
                    recipient = [];
                }

                recipient.Add(field);
            }

            yield return recipient;
        }
    }

    private static FeedbackEvent? EventOf(Fields fields, string notice)
    {
        // The original recipient is the one on the list; the final one may be where it forwards to.
        var named = $"{fields.ValueOf("original-recipient")} {fields.ValueOf("final-recipient")}";
        var email = ReportFields.AddressesIn(named).FirstOrDefault();
        var (status, diagnosis) = (fields.ValueOf("status"), fields.ValueOf("diagnostic-code"));
        var action = fields.ValueOf("action")?.Split(' ', '(')[0].ToLowerInvariant();
        if (action == "delivered")
            return new(email, FeedbackKind.Delivered) { Status = status?.Split(' ')[0] };
        if (action is "delayed" or "relayed" or "expanded" or "deliverable" || status is ['2', ..])
            return null;

        if (string.IsNullOrWhiteSpace(diagnosis))
            diagnosis = $"{status} {PlainBounces.ReasonsIn(notice).FirstOrDefault(each => each.Email == email).Reason}".Trim();
        return new(email, BounceClassifier.Classify(status, diagnosis))
        {
            Status = BounceClassifier.StatusOf(status, diagnosis),
            Diagnosis = diagnosis,
        };
    }
}
