using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MemberValidator.Feedback;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>One event a request. Mailgun signs a timestamp and a token, and not the event.</summary>
[Scoped]
internal sealed class MailgunWebhook(EngineDatabase database, Counters counters, IOptions<FeedbackOptions> options, TimeProvider clock)
    : IWebhook
{
    // Mailgun retries for 8 hours.
    private static readonly TimeSpan SignatureLifetime = TimeSpan.FromHours(9);

    public bool IsConfigured => !string.IsNullOrWhiteSpace(options.Value.Mailgun);

    public async Task<List<FeedbackEvent>> ReadAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var body = WebhookRequests.TryParse((await WebhookRequests.ReadBodyAsync(request)).Span);
        var (proof, json) = (body.Field("signature"), body.Field("event-data"));
        var signature = Convert.ToHexStringLower(HMACSHA256.HashData(
            Encoding.UTF8.GetBytes(options.Value.Mailgun!), Encoding.UTF8.GetBytes(proof.Text("timestamp") + proof.Text("token"))));
        if (!WebhookRequests.IsSameSecret(proof.Text("signature"), signature)
            && !WebhookRequests.IsSameSecret(proof.Text("parent-signature"), signature))
        {
            throw WebhookRequests.Unauthenticated("The signature is missing or wrong.");
        }

        WebhookRequests.ThrowIfStale(proof.Text("timestamp"), SignatureLifetime, clock);
        if (json.ValueKind != JsonValueKind.Object)
            throw new BadHttpRequestException("The body has no event-data.");
        await BindAsync(signature, json, cancellationToken);
        if (KindOf(json) is not { } kind)
            return [];

        // Mailgun's ids are unique only within a day.
        return
        [
            new(json.Text("recipient"), kind)
            {
                Id = json.Text("id") is { } id ? $"{id} {json.Text("timestamp")}" : signature,
                Reference = json.Reference(),
                At = json.Time("timestamp"),
                Status = StatusOf(json),
                Diagnosis = DiagnosisOf(json),
            },
        ];
    }

    /// <summary>Ties a signature to the first event that it came with, so that one which leaks cannot vouch for another.</summary>
    private Task BindAsync(string signature, JsonElement json, CancellationToken cancellationToken)
    {
        var pair = Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(signature), JsonMarshal.GetRawUtf8Value(json)));
        return database.Context.InTransactionAsync(
            async () =>
            {
                if (await IsNewAsync(signature) != await IsNewAsync(pair))
                    throw WebhookRequests.Unauthenticated("The signature has been used for another event.");
            },
            cancellationToken);

        Task<bool> IsNewAsync(string name) => counters.TryTakeAsync($"mailgun:{name}", 1, 1, 2 * SignatureLifetime, cancellationToken);
    }

    private static FeedbackKind? KindOf(JsonElement json) => (json.Text("event"), json.Text("severity"), json.Text("reason")) switch
    {
        ("delivered", _, _) => FeedbackKind.Delivered,
        ("complained", _, _) => FeedbackKind.Complaint,
        ("unsubscribed", _, _) => FeedbackKind.Unsubscribe,

        // Never sent, because of Mailgun's own lists. An earlier complaint may have been about another client's mail.
        ("failed", _, "suppress-bounce") => FeedbackKind.HardBounce,
        ("failed", _, "suppress-complaint" or "suppress-unsubscribe") => FeedbackKind.Unsubscribe,

        ("failed", _, "espblock" or "blacklisted" or "greylisted") => FeedbackKind.Blocked,
        ("failed", "permanent", "bounce" or "hardfail") =>
            BounceClassifier.Classify(StatusOf(json), DiagnosisOf(json), FeedbackKind.HardBounce),
        ("failed", "permanent", not "old") => BounceClassifier.Classify(StatusOf(json), DiagnosisOf(json)),
        ("failed", _, _) => BounceClassifier.ClassifyTemporary(StatusOf(json), DiagnosisOf(json)),
        _ => null,
    };

    private static string StatusOf(JsonElement json) => Both(json.Field("delivery-status"), "code", "enhanced-code");

    private static string DiagnosisOf(JsonElement json) => Both(json.Field("delivery-status"), "message", "description");

    private static string Both(JsonElement json, string first, string second) => $"{json.Text(first)} {json.Text(second)}".Trim();
}
