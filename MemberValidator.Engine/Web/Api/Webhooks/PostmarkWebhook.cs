using System.Text;
using System.Text.Json;
using MemberValidator.Feedback;
using MemberValidator.Models;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>One event a request. Postmark signs nothing, and sends the Basic credentials that are in the webhook's URL.</summary>
[Scoped]
internal sealed class PostmarkWebhook(IOptions<FeedbackOptions> options) : IWebhook
{
    private const string Scheme = "Basic ";

    public bool IsConfigured => !string.IsNullOrWhiteSpace(options.Value.Postmark);

    public async Task<List<FeedbackEvent>> ReadAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var header = request.Headers.Authorization.ToString();
        var given = WebhookRequests.FromBase64(
            header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? header[Scheme.Length..] : null);
        if (!WebhookRequests.IsSameSecret(Encoding.UTF8.GetString(given), options.Value.Postmark!))
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = "Basic realm=\"feedback\"";
            throw WebhookRequests.Unauthenticated("The user name or the password is missing or wrong.");
        }

        var json = WebhookRequests.Parse((await WebhookRequests.ReadBodyAsync(request)).Span);
        if (KindOf(json) is not { } kind)
            return [];

        // Only bounces and complaints have an id. The others are told apart by their address and time.
        return
        [
            new(json.Text("Email") ?? json.Text("Recipient"), kind)
            {
                Id = json.Text("ID") is { } id ? $"{json.Text("RecordType")} {id}" : null,
                Reference = json.Reference(),
                At = json.Time("BouncedAt") ?? json.Time("ChangedAt") ?? json.Time("DeliveredAt"),
                Diagnosis = json.Text("Details"),
            },
        ];
    }

    private static FeedbackKind? KindOf(JsonElement json) => json.Text("RecordType") switch
    {
        "Delivery" => FeedbackKind.Delivered,
        "SpamComplaint" => FeedbackKind.Complaint,
        "Bounce" => json.Text("Type") switch
        {
            "HardBounce" or "BadEmailAddress" => BounceClassifier.Classify(null, json.Text("Details"), FeedbackKind.HardBounce),
            "SoftBounce" or "Transient" or "DnsError" => BounceClassifier.ClassifyTemporary(null, json.Text("Details")),
            "Blocked" or "DMARCPolicy" or "SpamNotification" or "VirusNotification" => FeedbackKind.Blocked,
            "SpamComplaint" => FeedbackKind.Complaint,
            "Unsubscribe" => FeedbackKind.Unsubscribe,
            _ => null,
        },
        "SubscriptionChange" when json.Field("SuppressSending").ValueKind == JsonValueKind.True => json.Text("SuppressionReason") switch
        {
            "HardBounce" => FeedbackKind.HardBounce,
            "SpamComplaint" => FeedbackKind.Complaint,
            _ => FeedbackKind.Unsubscribe,
        },
        _ => null,
    };
}
