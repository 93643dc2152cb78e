using System.Collections.Concurrent;
using MemberValidator.Models;
using MemberValidator.OptIn;
using MemberValidator.Validation;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class SignupTests
{
    [Theory, Databases]
    public async Task SignUp_then_confirm_makes_an_active_member_with_consent(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, "Jobs:RunInProcess=true", "Mail:PollInterval=01:00:00");
        Assert.Equal("202", (await rig.SignUpAsync(" Ana@Example.org ", "Ana")).Outcome);
        var mail = await rig.Host.NextMailAsync(Ana);

        Assert.Equal(new Uri(rig.Host.Url, $"/member-validator/confirm/{mail.Token}"), mail.Link);
        var seen = await rig.UseAsync((IConfirmations links) => links.PeekAsync(mail.Token));
        Assert.Equal((ConfirmationState.Open, Ana, "Weekly"), (seen.State, seen.Email, seen.Client.Name));
        Assert.Equal(MemberStatus.Pending, (await rig.MemberAsync()).Status);

        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(mail.Token));
        var member = await rig.MemberAsync();
        Assert.Equal((MemberStatus.Active, MemberChannel.Signup, "Ana"), (member.Status, member.Channel, member.FirstName));
        var consent = Assert.Single(await rig.Host.AllAsync<Consent>());
        Assert.Equal((member.Id, "192.0.2.7", "127.0.0.1"), (consent.MemberId, consent.Source, consent.RequestSource));
        await rig.AssertTallyAsync("added 1");
    }

    [Theory, Databases]
    public async Task SignUp_many_at_once_makes_one_member_and_one_mail(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var replies = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => rig.SignUpAsync()));

        Assert.All(replies, reply => Assert.Equal(202, reply.Status));
        Assert.Single(await rig.Host.AllAsync<Member>());
        Assert.Equal([Ana], await rig.RecipientsAsync());
    }

    [Theory, Databases]
    public async Task SignUp_of_an_unsubscribed_member_changes_nothing_until_it_confirms(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        await rig.StoreAsync(Ana, firstName: "Ana");
        await rig.UnsubscribeAsync();
        var token = await rig.TokenAsync(firstName: "Anita");

        Assert.Equivalent(new { Status = MemberStatus.Unsubscribed, FirstName = "Ana" }, await rig.MemberAsync());
        Assert.Single(await rig.Host.AllAsync<Suppression>());
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync(token));
        Assert.Equivalent(new { Status = MemberStatus.Active, FirstName = "Anita" }, await rig.MemberAsync());
        Assert.Empty(await rig.Host.AllAsync<Suppression>());
    }

    [Fact]
    public async Task SignUp_with_the_honeypot_filled_is_accepted_and_dropped()
    {
        await using var rig = await StartAsync();
        var bot = await rig.Host.Anonymous.PostAsync($"clients/{rig.ClientId}/signups", new { email = "bot@example.org", honeypot = "x" });

        Assert.Empty(await rig.Host.AllAsync<Member>());
        await rig.AssertTallyAsync("honeypot 1");
        Assert.Equal(await rig.SignUpAsync(), bot);
    }

    [Fact]
    public async Task SignUp_with_bad_input_names_the_fault()
    {
        await using var rig = await StartAsync();
        Assert.Equal("email: blank", (await rig.SignUpAsync("")).Outcome);
        Assert.Equal("email: invalid", (await rig.SignUpAsync("ana@example.org\r\nBcc: eve@example.org")).Outcome);
        Assert.Equal("firstName: invalid", (await rig.SignUpAsync(firstName: "A\0na")).Outcome);
        Assert.Equal("firstName: too_long", (await rig.SignUpAsync(firstName: new string('a', 101))).Outcome);
        Assert.Equal("413", (await rig.SignUpAsync(firstName: new string('a', 70_000))).Outcome);
        Assert.Equal("404", (await rig.SignUpAsync(clientId: 999_999)).Outcome);
        Assert.Equal("404", (await rig.Host.Anonymous.PostAsync("clients/999999/signups/pre-flight", new { email = Ana })).Outcome);
        Assert.Empty(await rig.RecipientsAsync());
    }

    [Fact]
    public async Task SignUp_with_a_slip_that_spoils_the_address_suggests_the_one_that_was_meant()
    {
        await using var rig = await StartAsync();

        var reply = await rig.SignUpAsync("ana@hotmailcom");

        Assert.Equal(("email: invalid", "ana@hotmail.com"), (reply.Outcome, reply["suggestion"]));
    }

    [Theory, Databases]
    public async Task Confirm_many_at_once_succeeds_each_time_and_fires_once(Provider provider)
    {
        var log = new ConcurrentQueue<string>();
        await using var rig = await StartAsync(provider, Observed(log));
        var first = await rig.TokenAsync();
        rig.Clock.Advance(minutes: 16);
        var second = await rig.TokenAsync();

        var states = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(index => Task.Run(() => rig.ConfirmAsync(index % 2 == 0 ? first : second))));
        Assert.All(states, state => Assert.Equal(ConfirmationState.Confirmed, state));
        Assert.Equal(["Create Signup Pending", "Update Signup Active"], log);
        Assert.Single(await rig.Host.AllAsync<Consent>());
    }

    [Fact]
    public async Task Callbacks_see_an_invitation_and_a_purge_and_can_halt_a_signup()
    {
        var log = new ConcurrentQueue<string>();
        await using var rig = await StartAsync(setup: Observed(log));
        await rig.ReferAsync(await rig.StoreAsync(Ana), "bo@example.org");
        Assert.Equal("202", (await rig.SignUpAsync("halt@example.org")).Outcome);
        rig.Clock.Advance(days: 8);
        await rig.RunAsync(SignupPurge.Kind);

        Assert.Equal(["Create Admin Active", "Create Referral Pending", "Delete Referral Pending"], log);
        Assert.Equal(["bo@example.org"], await rig.RecipientsAsync());
    }

    [Theory, Databases]
    public async Task Purge_undoes_only_what_unconfirmed_requests_did(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        await rig.StoreAsync("left@example.org", MemberStatus.Unsubscribed);
        await rig.StoreAsync("dead@example.org", MemberStatus.Undeliverable);
        await rig.StoreAsync("hosts@example.org", MemberStatus.Pending);
        foreach (var name in "left dead hosts idle again".Split(' '))
            await rig.SignUpAsync($"{name}@example.org");
        await rig.ConfirmAsync(await rig.TokenAsync());
        Assert.Equal(MemberStatus.Pending, (await rig.MemberAsync("dead@example.org")).Status);
        rig.Clock.Advance(days: 6);
        await rig.SignUpAsync("again@example.org");
        rig.Clock.Advance(days: 2);
        await rig.RunAsync(SignupPurge.Kind);

        Assert.Equal(
            ["again Pending", "ana Active", "dead Undeliverable", "hosts Pending", "left Unsubscribed"],
            (await rig.Host.AllAsync<Member>()).Select(member => $"{member.Email.Split('@')[0]} {member.Status}").Order());
        rig.Clock.Advance(days: 30);
        await rig.RunAsync(SignupPurge.Kind);
        await rig.RunAsync(Outbox.PurgeKind);
        Assert.Equal(4, (await rig.Host.AllAsync<Member>()).Count);
        Assert.Empty(await rig.Host.AllAsync<Confirmation>());
        Assert.Equal(["again@example.org"], await rig.RecipientsAsync()); // It has not been sent yet.
    }

    private static HostSetup Observed(ConcurrentQueue<string> log) =>
        new() { Engine = engine => engine.Services.AddScoped<Observer>(_ => new Watcher(log)) };

    private sealed class Watcher(ConcurrentQueue<string> log) : Callbacks<Member>
    {
        protected override void Define(CallbackBook<Member> callbacks) => callbacks
            .Before(Lifecycle.Create, change => change.Record.Email == "halt@example.org", change => change.Halt())
            .After(Lifecycle.Commit, change => log.Enqueue($"{change.Kind} {change.Record.Channel} {change.Record.Status}"));
    }
}
