using MemberValidator.Models;
using MimeKit;

namespace MemberValidator.Feedback;

/// <summary>Reads the abuse reports (ARF, RFC 5965) that mailbox providers send when someone marks a mail as spam.</summary>
internal static class ComplaintReports
{
    /// <summary>Null if the mail is no such report. An event has no address if the report hides it.</summary>
    public static List<FeedbackEvent>? Read(MimeMessage message, string? report, string originalHeaders)
    {
        var original = ReportFields.Read(originalHeaders.Split("\n\n")[0]);
        if (report is null)
        {
            // Microsoft's feedback loop sends only the original, and marks it with this header.
            return ReportFields.AddressesIn(original.ValueOf("x-hmxmroriginalrecipient")).FirstOrDefault() is { } complainer
                && message.Subject?.StartsWith("complaint about message", StringComparison.OrdinalIgnoreCase) == true
                ? [new(complainer, FeedbackKind.Complaint)]
                : null;
        }

        var fields = ReportFields.Read(report);
        if (KindOf(fields.ValueOf("feedback-type")) is not { } kind)
            return [];

        var named = fields.Where(field => field.Name is "original-rcpt-to" or "removal-recipient")
            .SelectMany(field => ReportFields.AddressesIn(field.Value)).ToList();

        // A mail to several people does not say which of them complained.
        if (named.Count == 0 && ReportFields.AddressesIn(original.ValueOf("to")).ToList() is [var only])
            named.Add(only);
        named.RemoveAll(email => email.StartsWith("redacted", StringComparison.Ordinal));
        return named.Count == 0 ? [new(null, kind)] : named.ConvertAll(email => new FeedbackEvent(email, kind));
    }

    /// <summary>Null for a report that no reader made, such as a DMARC failure, and for <c>not-spam</c>, which is praise.</summary>
    public static FeedbackKind? KindOf(string? feedbackType) => feedbackType?.ToLowerInvariant() switch
    {
        null or "abuse" or "fraud" or "other" or "virus" => FeedbackKind.Complaint,
        "opt-out" => FeedbackKind.Unsubscribe,
        _ => null,
    };
}
