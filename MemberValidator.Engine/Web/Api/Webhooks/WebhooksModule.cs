using MemberValidator.Feedback;

namespace MemberValidator.Web;

internal sealed class WebhooksModule : IEngineModule
{
    private const string Section = "MemberValidator:Feedback";

    public void Register(IServiceCollection services)
    {
        services.AddOptions<FeedbackOptions>()
            .Validate(
                options => SnsEnvelopes.TopicsIn(options.Ses).All(topic => SnsEnvelopes.OriginOf(topic) is not null),
                $"{Section}:Ses must be the ARN of an SNS topic, such as arn:aws:sns:us-east-1:123456789012:bounces.")
            .Validate(
                options => string.IsNullOrEmpty(options.SnsOrigin) || (Uri.TryCreate(options.SnsOrigin, UriKind.Absolute, out var origin)
                    && origin is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }),
                $"{Section}:SnsOrigin must be an https URL, or an http one on loopback.")
            .Validate(
                options => string.IsNullOrWhiteSpace(options.SendGrid) || IsPublicKey(options.SendGrid),
                $"{Section}:SendGrid must be the webhook's verification key, in Base64 as SendGrid shows it.")
            .Validate(
                options => string.IsNullOrWhiteSpace(options.Postmark) || options.Postmark.Split(':', 2) is [[_, ..], [_, ..]],
                $"{Section}:Postmark must be user:password, as in the webhook's URL.");

        // SNS waits 15 seconds for its answer. The URL of a confirmation holds a token, so none is logged.
        services.AddHttpClient(
                SnsEnvelopes.HttpClientName,
                client => (client.Timeout, client.MaxResponseContentBufferSize) = (TimeSpan.FromSeconds(5), 64 * 1024))
            .ConfigurePrimaryHttpMessageHandler(() => new SocketsHttpHandler { AllowAutoRedirect = false })
            .RemoveAllLoggers();
    }

    private static bool IsPublicKey(string text)
    {
        using var key = SendGridWebhook.ReadKey(text);
        return key is not null;
    }
}
