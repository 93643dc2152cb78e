using DummyHost;
using MemberValidator.Models;
using MemberValidator.OptIn;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class ConfirmationTests
{
    [Theory, Databases]
    public async Task Confirm_with_a_wrong_or_old_token_activates_nobody(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var token = await rig.TokenAsync();
        var stored = Assert.Single(await rig.Host.AllAsync<Confirmation>()).TokenHash;

        foreach (var wrong in (string[])[null, "", "\0", token[1..], stored])
            Assert.Equal(ConfirmationState.Unknown, await rig.ConfirmAsync(wrong));
        rig.Clock.Advance(days: 7, minutes: 1);
        Assert.Equal(ConfirmationState.Expired, await rig.ConfirmAsync(token));
        Assert.Equal(MemberStatus.Pending, (await rig.MemberAsync()).Status);
        Assert.True(Assert.Single(await rig.Host.AllAsync<OutgoingMail>()) is { TextBody: null, HtmlBody: null });
    }

    [Theory, Databases]
    public async Task Confirm_with_a_link_from_before_an_unsubscribe_does_not_undo_it(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, "OptIn:MailInterval=0");
        var unused = await rig.TokenAsync();
        await rig.UnsubscribeAsync();
        Assert.Equal(ConfirmationState.Expired, await rig.ConfirmAsync(unused));

        var betweenTwo = await rig.TokenAsync();
        await rig.UnsubscribeAsync();
        Assert.Equal(ConfirmationState.Expired, await rig.ConfirmAsync(betweenTwo));

        var used = await rig.TokenAsync();
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(used));
        await rig.UnsubscribeAsync();
        Assert.Equal(ConfirmationState.Expired, await rig.ConfirmAsync(used));
        Assert.Equal(MemberStatus.Unsubscribed, (await rig.MemberAsync()).Status);
    }

    [Theory]
    [InlineData("status", ConfirmationState.Expired)]
    [InlineData("suppression", ConfirmationState.Expired)]
    [InlineData("address", ConfirmationState.Expired)]
    [InlineData("complaint", ConfirmationState.Refused)]
    [InlineData("trap", ConfirmationState.Refused)]
    [InlineData("block", ConfirmationState.Refused)]
    public async Task Confirm_after_a_hosts_own_change_activates_nobody(string change, ConfirmationState expected)
    {
        await using var rig = await StartAsync();
        var token = await rig.TokenAsync();
        await rig.UseAsync(async (AppDb db) =>
        {
            var member = await db.Set<Member>().SingleAsync();
            _ = change switch
            {
                "status" => member.Status = MemberStatus.Unsubscribed,
                "address" => member.Email = "bo@example.org",
                "suppression" => db.Add(new Suppression { Email = Ana, ClientId = rig.ClientId }),
                "complaint" => db.Add(new Suppression { Email = Ana, ClientId = rig.ClientId, Reason = SuppressionReason.Complained }),
                "trap" => db.Add(new SpamTrap { Value = Ana }),
                _ => (object)db.Add(new AddressRule { Value = "example.org" }),
            };
            return await db.SaveChangesAsync();
        });

        Assert.Equal(expected, await rig.ConfirmAsync(token));
        Assert.NotEqual(MemberStatus.Active, Assert.Single(await rig.Host.AllAsync<Member>()).Status);
        Assert.Empty(await rig.Host.AllAsync<Consent>());
    }

    [Theory, Databases]
    public async Task Confirm_in_a_race_keeps_the_member_limit_and_exclusivity(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, "OptIn:MailInterval=0");
        var (small, forPlaces, forAna) = (await rig.Host.AddClientAsync(memberLimit: 2), new List<string>(), new List<string>());
        for (var index = 0; index < 6; index++)
            forPlaces.Add(await rig.TokenAsync($"reader{index}@example.org", clientId: small));
        for (var index = 0; index < 3; index++)
            forAna.Add(await rig.TokenAsync(clientId: await rig.Host.AddClientAsync(exclusive: true)));

        var states = await Task.WhenAll(forPlaces.Concat(forAna).Select(token => Task.Run(() => rig.ConfirmAsync(token))));
        Assert.Equal(2, states[..6].Count(state => state == ConfirmationState.Confirmed));
        Assert.Single(states[6..], state => state == ConfirmationState.Confirmed);
        Assert.Equal(3, (await rig.Host.AllAsync<Member>()).Count(member => member.Status == MemberStatus.Active));
        await rig.AssertTallyAsync("added 3, exclusive 2, limit 4");
    }

    [Fact]
    public async Task Confirm_after_an_administrator_added_the_member_records_consent_and_keeps_its_names()
    {
        await using var rig = await StartAsync();
        var token = await rig.TokenAsync(firstName: "Anita");
        await rig.Host.Administrator.PostAsync($"clients/{rig.ClientId}/members", new { email = Ana, firstName = "Ana" });

        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(token));
        Assert.Equal("Ana", (await rig.MemberAsync()).FirstName);
        Assert.Equal(
            [MemberChannel.Admin, MemberChannel.Signup], (await rig.Host.AllAsync<Consent>()).Select(each => each.Channel).Order());
    }

    [Theory, Databases]
    public async Task Two_apps_on_one_database_share_links_and_limits_but_not_jobs(Provider provider)
    {
        await using var one = await StartAsync(provider);
        await using var other = await StartAsync(provider, new() { Database = one.Host.Database }, "Jobs:App=other");
        await one.SignUpAsync();
        await one.SignUpAsync("idle@example.org");
        await other.SignUpAsync(clientId: one.ClientId);
        await other.RunAsync(MailSender.Kind);
        Assert.Equal([MailStatus.Waiting, MailStatus.Waiting], (await one.Host.AllAsync<OutgoingMail>()).Select(mail => mail.Status));

        Assert.Equal(ConfirmationState.Confirmed, await other.ConfirmAsync((await one.MailAsync()).Token));
        var id = (await one.MemberAsync()).Id;
        var links = await Task.WhenAll(new[] { one, other }.Select(app => app.UseAsync((IReferrals all) => all.LinkForAsync(id).AsTask())));
        Assert.NotNull(await other.UseAsync((IReferrals all) => all.ReadLinkAsync(new Uri(links[0]).Segments[^1])));
        Assert.NotNull(await one.UseAsync((IReferrals all) => all.ReadLinkAsync(new Uri(links[1]).Segments[^1])));

        other.Clock.Advance(days: 8);
        await other.RunAsync(SignupPurge.Kind);
        Assert.Equal(2, (await one.Host.AllAsync<Member>()).Count);
    }
}
