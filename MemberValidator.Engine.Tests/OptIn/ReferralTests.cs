using MemberValidator.Members;
using MemberValidator.OptIn;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class ReferralTests
{
    private const string Bo = "bo@example.org";

    [Theory, Databases]
    public async Task ReferByLink_then_confirm_makes_an_active_member(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var id = await rig.StoreAsync(Ana, firstName: "Ana");
        var link = await LinkAsync(rig, id);
        Assert.Equal(new Uri(rig.Host.Url, $"/member-validator/refer/{link.Segments[^1]}"), link);
        Assert.Equal(OptInOutcome.Accepted, (await ReferAsync(rig, link.Segments[^1])).Outcome);

        var mail = await rig.MailAsync(Bo);
        Assert.Equal("A friend has invited you to a newsletter", mail.Subject);
        Assert.StartsWith("Ana reads Weekly", mail.Text);
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(mail.Token));
        Assert.Equivalent(new { Status = MemberStatus.Active, Channel = MemberChannel.Referral }, await rig.MemberAsync(Bo));
        Assert.Equivalent(new { ReferrerId = id, Email = Bo }, Assert.Single(await rig.Host.AllAsync<Referral>()));
    }

    [Fact]
    public async Task Link_that_is_altered_old_or_of_a_former_member_refers_nobody()
    {
        await using var rig = await StartAsync();
        var token = (await LinkAsync(rig, await rig.StoreAsync(Ana))).Segments[^1];
        var formerMembers = (await LinkAsync(rig, await rig.StoreAsync("left@example.org", MemberStatus.Unsubscribed))).Segments[^1];
        var altered = Enumerable.Range(0, token.Length).Select(at => $"{token[..at]}{(token[at] == '1' ? '2' : '1')}{token[(at + 1)..]}");

        foreach (var wrong in altered.Concat([null, "", token[2..], new string('z', token.Length), formerMembers]))
            Assert.Null(await rig.UseAsync((IReferrals all) => all.ReadLinkAsync(wrong)));
        rig.Clock.Advance(days: 364);
        Assert.Equal(Ana, (await rig.UseAsync((IReferrals all) => all.ReadLinkAsync(token))).Member.Email);
        rig.Clock.Advance(days: 2);
        Assert.Equal("referrer", Assert.Single((await ReferAsync(rig, token)).Errors).Code);
    }

    [Theory, Databases]
    public async Task Refer_against_a_rule_is_refused(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var (ana, other) = (await rig.StoreAsync(Ana), await rig.Host.AddClientAsync());
        long[] strangers = [0, await rig.StoreAsync("cy@example.org", MemberStatus.Pending), await rig.StoreAsync(Bo, clientId: other)];

        foreach (var id in strangers)
            Assert.Equal("referrerId: referrer", (await rig.ReferAsync(id, Bo)).Outcome);
        Assert.Equal("email: self", (await rig.ReferAsync(ana, "ANA@example.org")).Outcome);
        Assert.Equal("email: self", (await rig.ReferAsync(ana, "ana+friend@example.org")).Outcome);
        Assert.Equal("referrerName: invalid", (await rig.ReferAsync(ana, Bo, "Ana\r\nBuy now")).Outcome);
        Assert.Equal("referrerName: invalid", (await rig.ReferAsync(ana, Bo, "See pills.example")).Outcome);
        var advertiser = await rig.StoreAsync("di@example.org", firstName: "http://x");
        Assert.Equal("referrerName: invalid", (await rig.ReferAsync(advertiser, Bo)).Outcome);
        var (route, body) = ($"clients/{rig.ClientId}/referrals", new { referrerId = ana, email = Bo, lastName = "www.pills.example" });
        Assert.Equal("lastName: invalid", (await rig.Host.UserOf(rig.ClientId).PostAsync(route, body)).Outcome);
        Assert.Equal("404", (await rig.Host.UserOf(other).PostAsync(route, body)).Outcome);
        Assert.Equal("401", (await rig.Host.Anonymous.PostAsync(route, body)).Outcome);
        Assert.Empty(await rig.RecipientsAsync());
    }

    [Theory, Databases]
    public async Task Refer_of_a_friend_who_was_ever_invited_sends_nothing(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var (ana, cy) = (await rig.StoreAsync(Ana), await rig.StoreAsync("cy@example.org"));
        var replies = (await Task.WhenAll(rig.ReferAsync(ana, Bo), rig.ReferAsync(cy, Bo), rig.ReferAsync(cy, Bo))).ToList();
        rig.Clock.Advance(days: 8);
        await rig.RunAsync(SignupPurge.Kind);
        replies.AddRange([await rig.ReferAsync(cy, Bo), await rig.ReferAsync(cy, "bo+again@example.org")]);

        Assert.Equal(202, Assert.Single(replies.Distinct()).Status);
        Assert.Equal([Bo], await rig.RecipientsAsync());
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(await rig.TokenAsync(Bo)));
    }

    [Theory, Databases]
    public async Task Refer_past_the_daily_cap_is_refused_whoever_the_friends_were(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, "OptIn:ReferralsPerDay=3");
        var ana = await rig.StoreAsync(Ana);
        await rig.StoreAsync(Bo);
        Assert.Equal("202", (await rig.ReferAsync(ana, Bo)).Outcome);
        var replies = await Task.WhenAll(Enumerable.Range(0, 4).Select(index => rig.ReferAsync(ana, $"friend{index}@example.org")));

        Assert.Equal(["202", "202", "referrerId: limit", "referrerId: limit"], replies.Select(reply => reply.Outcome).Order());
        rig.Clock.Advance(days: 1);
        Assert.Equal("202", (await rig.ReferAsync(ana, "later@example.org")).Outcome);
    }

    [Fact]
    public async Task Rules_that_a_host_removes_no_longer_refuse()
    {
        await using var rig = await StartAsync(setup: new()
        {
            Engine = engine => engine.AddRules<Member>(rules =>
            {
                rules.Remove("self");
                rules.Remove("permitted.role", on: "signup");
            }),
        });

        var ana = await rig.StoreAsync(Ana);
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(await rig.TokenAsync("info@example.org")));
        Assert.Equal("email: role", (await rig.ReferAsync(ana, "sales@example.org")).Outcome);
        Assert.Equal("202", (await rig.ReferAsync(ana, "ana+friend@example.org")).Outcome);
    }

    [Theory]
    [InlineData("Ana María O'Neil-Ruiz", false, "Ana María O'Neil-Ruiz")]
    [InlineData("J.R.R. Tolkien", false, "J. R. R. Tolkien")]
    [InlineData("Mary St.John, Jr.", false, "Mary St. John, Jr.")]
    [InlineData("Dr.Li", false, "Dr. Li")]
    [InlineData("J.Doe", false, "J. Doe")]
    [InlineData("山田 太郎", false, "山田 太郎")]
    [InlineData("Call 0800 123 456", false, null)]
    [InlineData("buy the very best pills from us today", false, null)]
    [InlineData("<b>Ana</b>", false, null)]
    [InlineData("HTTPS://pills", true, null)]
    [InlineData("Pills.Example", true, null)]
    [InlineData("t.co/x", true, null)]
    [InlineData("T.Co/x", true, null)]
    [InlineData("X.com", true, null)]
    [InlineData("pills。example", true, null)]
    [InlineData("pills.\u200bexample", true, null)]
    [InlineData("pills[.]example", true, null)]
    [InlineData("пример.рф", true, null)]
    [InlineData("192.0.2.1", true, null)]
    [InlineData("sales@pills", true, null)]
    [InlineData("tel:0800", true, null)]
    public void Name_is_refused_if_it_holds_a_link_and_shown_only_if_plain(string name, bool isLink, string? shown) =>
        Assert.Equal((isLink, shown), (LinkLike.IsIn(name), MailNames.Person(name)));

    private static async Task<Uri> LinkAsync(OptInRig rig, long id) =>
        new(await rig.UseAsync((IReferrals all) => all.LinkForAsync(id).AsTask()));

    private static Task<OptInResult> ReferAsync(OptInRig rig, string token) =>
        rig.UseAsync((IReferrals all) => all.ReferByLinkAsync(token, new() { Email = Bo }, source: null));
}
