using MemberValidator.Feedback;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>Turns one provider's requests into events. <see cref="WebhookApi"/> gives it its route.</summary>
internal interface IWebhook
{
    bool IsConfigured { get; }

    /// <summary>Checks the sender first, then reads the events. Throws <see cref="BadHttpRequestException"/> to refuse it.</summary>
    Task<List<FeedbackEvent>> ReadAsync(HttpRequest request, CancellationToken cancellationToken);
}
