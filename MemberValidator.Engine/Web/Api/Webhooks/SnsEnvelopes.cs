using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using MemberValidator.Feedback;
using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>Checks that an envelope comes from one of the operator's SNS topics, and confirms the subscription to it.</summary>
[Singleton]
internal sealed partial class SnsEnvelopes(IHttpClientFactory clients, IOptions<FeedbackOptions> options, TimeProvider clock)
{
    public const string HttpClientName = "MemberValidator.Sns";

    private static readonly string[] NotificationFields = ["Message", "MessageId", "Subject", "Timestamp", "TopicArn", "Type"];
    private static readonly string[] ConfirmationFields =
        ["Message", "MessageId", "SubscribeURL", "Timestamp", "Token", "TopicArn", "Type"];

    // SNS retries for an hour at most.
    private static readonly TimeSpan SignatureLifetime = TimeSpan.FromHours(2);

    private readonly ExpiringCache<byte[]> _certificates = new(clock, generation: 100);

    public static string[] TopicsIn(string? setting) =>
        (setting ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>SNS in the topic's own region; null if it is no topic. Other Amazon hosts can be rented by anyone.</summary>
    public static Uri? OriginOf(string topic) => TopicArn().Match(topic) is { Success: true, Groups: var parts }
        ? new($"https://sns.{parts["region"]}.amazonaws.com{(parts["partition"].Value == "aws-cn" ? ".cn" : "")}")
        : null;

    /// <summary>A notification's message; null for an envelope that is about the subscription itself.</summary>
    public async Task<string?> OpenAsync(JsonElement envelope, CancellationToken cancellationToken)
    {
        // A good signature shows only that some customer of Amazon's sent it.
        if (envelope.Text("TopicArn") is not { } topic || !TopicsIn(options.Value.Ses).Contains(topic))
            throw WebhookRequests.Unauthenticated("The body is not an SNS message from a topic in MemberValidator:Feedback:Ses.");
        WebhookRequests.ThrowIfStale(envelope.Text("Timestamp"), SignatureLifetime, clock);

        var origin = options.Value.SnsOrigin is { Length: > 0 } standIn ? new Uri(standIn) : OriginOf(topic)!;
        await VerifyAsync(envelope, origin, cancellationToken);
        if (envelope.Text("Type") == "SubscriptionConfirmation")
            await GetAsync(UrlAt(origin, envelope, "SubscribeURL"), cancellationToken);
        return envelope.Text("Type") == "Notification" ? envelope.Text("Message") : null;
    }

    private async Task VerifyAsync(JsonElement envelope, Uri origin, CancellationToken cancellationToken)
    {
        var signature = WebhookRequests.FromBase64(envelope.Text("Signature"));
        var hash = envelope.Text("SignatureVersion") switch
        {
            "1" when signature.Length > 0 => HashAlgorithmName.SHA1,
            "2" when signature.Length > 0 => HashAlgorithmName.SHA256,
            _ => throw WebhookRequests.Unauthenticated("The message has no signature of version 1 or 2."),
        };
        var signed = string.Concat(
            from name in envelope.Text("Type") == "Notification" ? NotificationFields : ConfirmationFields
            where envelope.Text(name) is not null
            select $"{name}\n{envelope.Text(name)}\n");

        using var certificate = await CertificateAsync(UrlAt(origin, envelope, "SigningCertURL"), cancellationToken);
        using var key = certificate.GetRSAPublicKey();
        var now = clock.GetUtcNow();
        if (now < certificate.NotBefore || now > certificate.NotAfter)
            throw WebhookRequests.Unauthenticated("The signing certificate is out of date.");
        if (key?.VerifyData(Encoding.UTF8.GetBytes(signed), signature, hash, RSASignaturePadding.Pkcs1) != true)
            throw WebhookRequests.Unauthenticated("The signature is wrong.");
    }

    // The certificate is trusted for coming from SNS's own host over TLS.
    private async Task<X509Certificate2> CertificateAsync(Uri url, CancellationToken cancellationToken)
    {
        if (!CertificatePath().IsMatch(url.PathAndQuery))
            throw WebhookRequests.Unauthenticated("SigningCertURL does not name a .pem file.");
        if (_certificates.Find(url.AbsoluteUri) is { } known)
            return X509CertificateLoader.LoadCertificate(known);

        var certificate = X509Certificate2.CreateFromPem(await GetAsync(url, cancellationToken));
        _certificates.Keep(url.AbsoluteUri, certificate.RawData, TimeSpan.FromDays(1));
        return certificate;
    }

    private async Task<string> GetAsync(Uri url, CancellationToken cancellationToken)
    {
        using var client = clients.CreateClient(HttpClientName);
        return await client.GetStringAsync(url, cancellationToken);
    }

    private static Uri UrlAt(Uri origin, JsonElement envelope, string field) =>
        Uri.TryCreate(envelope.Text(field), UriKind.Absolute, out var url)
        && url.GetLeftPart(UriPartial.Authority) == origin.GetLeftPart(UriPartial.Authority)
            ? url
            : throw WebhookRequests.Unauthenticated($"{field} is not at {origin}.");

    [GeneratedRegex(@"\Aarn:(?<partition>aws(-[a-z-]+)?):sns:(?<region>[a-z]{2}(-[a-z]+)+-[0-9]+):[0-9]{12}:[A-Za-z0-9_-]+\z")]
    private static partial Regex TopicArn();

    [GeneratedRegex(@"\A/[A-Za-z0-9_-]{1,200}\.pem\z")]
    private static partial Regex CertificatePath();
}
