using MemberValidator.Models;
using MemberValidator.Sending;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The link in a newsletter. Scanners fetch it too, so only a POST acts; RFC 8058 forbids a redirect after it.</summary>
[Scoped]
internal sealed class UnsubscribePages(PageRequest page, UnsubscribeLinks links)
{
    public Task<IResult> ShowAsync() => AnswerAsync(unsubscribes: false);

    public Task<IResult> UnsubscribeAsync() => AnswerAsync(unsubscribes: true);

    private async Task<IResult> AnswerAsync(bool unsubscribes)
    {
        if (await links.ReadAsync(page.RouteText("token"), page.Aborted) is not { } subscription)
            return page.Problem(StatusCodes.Status404NotFound, "broken_unsubscribe_link");

        page.Client = await page.Db.ReadAsync<ClientBase>(subscription.ClientId, page.Aborted);
        if (page.Client is null)
            return page.Problem(StatusCodes.Status200OK, "list_gone");

        // Not cancelled with the request: a mailbox provider may hang up without waiting, and the person has still unsubscribed.
        if (unsubscribes)
            await links.UnsubscribeAsync(subscription, CancellationToken.None);
        return page.View(unsubscribes ? "Public/Left" : "Public/Leave", subscription.Email);
    }
}
