using System.Text;
using System.Text.Json;
using MemberValidator.Feedback;
using MemberValidator.Models;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>Amazon SES's notifications and published events, each inside a signed SNS envelope.</summary>
[Scoped]
internal sealed class SesWebhook(SnsEnvelopes envelopes, IOptions<FeedbackOptions> options) : IWebhook
{
    public bool IsConfigured => !string.IsNullOrWhiteSpace(options.Value.Ses);

    public async Task<List<FeedbackEvent>> ReadAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var envelope = WebhookRequests.TryParse((await WebhookRequests.ReadBodyAsync(request)).Span);
        if (await envelopes.OpenAsync(envelope, cancellationToken) is not { } message)
            return [];

        // The test that SES sends to a new subscription is not JSON, and so gives no events.
        var json = WebhookRequests.TryParse(Encoding.UTF8.GetBytes(message));
        var type = json.Text("notificationType") ?? json.Text("eventType");
        var report = json.Field(type?.ToLowerInvariant() ?? "");
        var events = type switch
        {
            "Bounce" => report.Field("bouncedRecipients").Items().Select(recipient => BounceOf(report, recipient)),
            "Complaint" => report.Field("complainedRecipients").Items().Select(recipient => ComplaintOf(report, recipient)),
            "Delivery" => report.Field("recipients").Items()
                .Select(recipient => new FeedbackEvent(recipient.Text(), FeedbackKind.Delivered)),
            _ => [],
        };

        // The feedback id stays the same when one event reaches two topics.
        var (id, reference) = (report.Text("feedbackId") ?? envelope.Text("MessageId"), json.Field("mail").Reference());
        return
        [
            .. events.OfType<FeedbackEvent>()
                .Select(each => each with { Id = $"{id} {each.Email}", Reference = reference, At = report.Time("timestamp") }),
        ];
    }

    private static FeedbackEvent? BounceOf(JsonElement bounce, JsonElement recipient)
    {
        var (status, diagnosis) = (recipient.Text("status"), recipient.Text("diagnosticCode"));
        FeedbackKind? kind = (bounce.Text("bounceType"), bounce.Text("bounceSubType")) switch
        {
            ("Permanent", "General" or "NoEmail" or null) => BounceClassifier.Classify(status, diagnosis, FeedbackKind.HardBounce),
            ("Permanent", "Suppressed") => FeedbackKind.HardBounce,

            // The others, such as the account's own suppression list, do not say that the mailbox is gone.
            ("Permanent", _) or (_, "MessageTooLarge" or "ContentRejected" or "AttachmentRejected") => FeedbackKind.Blocked,
            (_, "MailboxFull") => FeedbackKind.SoftBounce,

            // With no delivery report behind it, it may be a holiday reply. With one, SES calls even a dead domain transient.
            _ => status is null && diagnosis is null ? null : BounceClassifier.Classify(status, diagnosis),
        };
        return kind is null ? null : new(recipient.Text("emailAddress"), kind.Value) { Status = status, Diagnosis = diagnosis };
    }

    // With a subtype nothing was sent, and the earlier complaint may have been about another client's mail.
    private static FeedbackEvent? ComplaintOf(JsonElement complaint, JsonElement recipient) =>
        ComplaintReports.KindOf(complaint.Text("complaintFeedbackType")) is { } kind
            ? new(recipient.Text("emailAddress"), complaint.Text("complaintSubType") is null ? kind : FeedbackKind.Unsubscribe)
            : null;
}
