using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>Members/Show</c>.</summary>
public sealed class MemberModel
{
    public MemberBase Member { get; internal init; } = null!;

    /// <summary>Consents, overrides, verifications, referrals and suppressions, newest first. A client is given fewer.</summary>
    public IReadOnlyList<EngineRecord> History { get; internal init; } = [];
}

/// <summary>One member's history, and what can be done about the member.</summary>
[Scoped]
internal sealed class MemberPages(PageRequest page, IRecertifier recertifier, IUnsubscriber unsubscriber, TimeProvider clock)
{
    private const int MaxEventsOfAKind = 50;

    public Task<IResult> ShowAsync() => WithMemberAsync(async member =>
    {
        var (id, email, clientId, everything) = (member.Id, member.Email, member.ClientId, page.Actor.IsAdministrator);
        List<EngineRecord> history =
        [
            .. await LatestAsync<SuppressionBase>(
                each => each.Email == email && (each.ClientId == clientId || (everything && each.ClientId == null))),
            .. await LatestAsync<ConsentBase>(each => each.MemberId == id),
            .. await LatestAsync<ReferralBase>(each => each.Email == email && each.ClientId == clientId),
        ];

        // A verdict or an override's reason can tell of a trap, a reservation, or another client's interest in the address.
        if (everything)
        {
            history.AddRange(await LatestAsync<OverrideBase>(each => each.MemberId == id));
            history.AddRange(await LatestAsync<VerificationBase>(each => each.Address == email));
        }

        return page.View(
            "Members/Show", new MemberModel { Member = member, History = [.. history.OrderByDescending(each => each.CreatedAt)] });
    });

    public Task<IResult> RecertifyAsync() => WithMemberAsync(async member =>
    {
        var asked = clock.GetUtcNow().UtcDateTime;
        var result = await recertifier.RecertifyAsync(member, cancellationToken: page.Aborted);
        var answered = !result.Succeeded
            || (result.EmailAddress is { Verdict: not Verdict.Unknown } address && address.VerifiedAt >= asked);
        return Back(member, answered ? Done.Recertified : Done.Unanswered);
    });

    public Task<IResult> UnsubscribeAsync() => WithMemberAsync(async member =>
        await unsubscriber.UnsubscribeAsync(member.Id, page.Aborted) is null ? page.NotFound() : Back(member, Done.Unsubscribed));

    private async Task<IResult> WithMemberAsync(Func<MemberBase, Task<IResult>> act) =>
        await page.FindOwnAsync<MemberBase>(member => member.ClientId) is { } found ? await act(found) : page.NotFound();

    private IResult Back(MemberBase member, Done done) => page.Redirect("Member", new { id = member.Id, done = done.Code() });

    private Task<List<T>> LatestAsync<T>(System.Linq.Expressions.Expression<Func<T, bool>> belongs)
        where T : EngineRecord =>
        page.Db.Query<T>().AsNoTracking().Where(belongs).OrderByDescending(each => each.Id).Take(MaxEventsOfAKind)
            .ToListAsync(page.Aborted);
}
