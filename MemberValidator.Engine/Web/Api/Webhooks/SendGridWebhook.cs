using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MemberValidator.Feedback;
using MemberValidator.Models;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>A batch of events, signed with ECDSA over a timestamp and the body.</summary>
[Scoped]
internal sealed class SendGridWebhook(IOptions<FeedbackOptions> options, TimeProvider clock) : IWebhook
{
    // SendGrid retries for 24 hours.
    private static readonly TimeSpan SignatureLifetime = TimeSpan.FromHours(25);

    public bool IsConfigured => !string.IsNullOrWhiteSpace(options.Value.SendGrid);

    /// <summary>Null if the text is no public key.</summary>
    public static ECDsa? ReadKey(string? base64)
    {
        var key = ECDsa.Create();
        try
        {
            key.ImportSubjectPublicKeyInfo(WebhookRequests.FromBase64(base64), out _);
            return key;
        }
        catch (CryptographicException)
        {
            key.Dispose();
            return null;
        }
    }

    public async Task<List<FeedbackEvent>> ReadAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var signature = WebhookRequests.FromBase64(request.Headers["X-Twilio-Email-Event-Webhook-Signature"]);
        var signedAt = request.Headers["X-Twilio-Email-Event-Webhook-Timestamp"].ToString();
        if (signature.Length == 0)
            throw WebhookRequests.Unauthenticated("The request has no signature. Switch on SendGrid's signed event webhook.");
        WebhookRequests.ThrowIfStale(signedAt, SignatureLifetime, clock);

        var body = await WebhookRequests.ReadBodyAsync(request);
        byte[] signed = [.. Encoding.UTF8.GetBytes(signedAt), .. body.Span];
        using var key = ReadKey(options.Value.SendGrid)!;
        if (!key.VerifyData(signed, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence))
            throw WebhookRequests.Unauthenticated("The signature is wrong.");

        return [.. WebhookRequests.Parse(body.Span, JsonValueKind.Array).Items().Select(EventOf).OfType<FeedbackEvent>()];
    }

    private static FeedbackEvent? EventOf(JsonElement json) => KindOf(json) is not { } kind ? null : new(json.Text("email"), kind)
    {
        Id = json.Text("sg_event_id"),
        Reference = json.Reference(),
        At = json.Time("timestamp"),
        Status = json.Text("status"),
        Diagnosis = json.Text("reason"),
    };

    private static FeedbackKind? KindOf(JsonElement json) => (json.Text("event"), json.Text("type"), json.Text("reason")) switch
    {
        ("delivered", _, _) => FeedbackKind.Delivered,
        ("bounce", "blocked", _) => FeedbackKind.Blocked,
        ("bounce", null or "bounce", var reason) => BounceClassifier.Classify(json.Text("status"), reason, FeedbackKind.HardBounce),
        ("bounce", _, var reason) => BounceClassifier.ClassifyTemporary(json.Text("status"), reason),
        ("spamreport", _, _) => FeedbackKind.Complaint,
        ("unsubscribe" or "group_unsubscribe", _, _) => FeedbackKind.Unsubscribe,

        // Never sent, because of SendGrid's own lists. An earlier complaint may have been about another client's mail.
        ("dropped", _, "Bounced Address" or "Invalid") => FeedbackKind.HardBounce,
        ("dropped", _, "Spam Reporting Address" or "Unsubscribed Address") => FeedbackKind.Unsubscribe,
        ("dropped", _, _) => FeedbackKind.Blocked,
        _ => null,
    };
}
