using System.Text;
using MemberValidator.Models;
using MemberValidator.OptIn;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

/// <summary>The outbox against the replies that relays really give.</summary>
public sealed class RelayTests : IDisposable
{
    private const string SenderRejected = "553 5.7.1 <news@example.org>: Sender address rejected: not owned by user news";
    private const string UserUnknown = "550 5.1.1 <ana@example.org>: Recipient address rejected: User unknown in virtual mailbox table";

    private readonly ScriptedRelay _relay = new();

    public void Dispose() => _relay.Dispose();

    [Theory]
    [InlineData("RCPT", SenderRejected)]
    [InlineData("RCPT", "550 5.1.0 <news@example.org>: Sender address rejected: User unknown in virtual mailbox table")]
    [InlineData("RCPT", "550 5.1.1 <news@example.org>: no such user")]
    [InlineData("RCPT", "554 5.7.1 <ana@example.org>: Relay access denied")]
    [InlineData("RCPT", "554 5.7.1 <ana@example.org>: Recipient address rejected: Access denied")]
    [InlineData("RCPT", "554 5.7.1 <unknown[192.0.2.1]>: Client host rejected: Access denied")]
    [InlineData("RCPT", "504 5.5.2 <web1>: Helo command rejected: need fully-qualified hostname")]
    [InlineData("RCPT", "550 relay not permitted")]
    [InlineData("RCPT", "550 Sender verify failed")]
    [InlineData("RCPT", "550 5.7.54 SMTP; Unable to relay recipient in non-accepted domain")]
    [InlineData("RCPT", "450 4.1.1 <ana@example.org>: Recipient address rejected: User unknown")]
    [InlineData("RCPT", "552 5.2.2 Mailbox full")]
    [InlineData("DATA", "554 Message rejected: Email address is not verified. The following identities failed the check: news@example.org")]
    [InlineData("DATA", "550 The from address does not match a verified Sender Identity.")]
    [InlineData("DATA", "550 5.4.5 Daily user sending limit exceeded.")]
    [InlineData("DATA", "554 Transaction failed")]
    public async Task Send_refused_for_anything_but_the_recipient_keeps_every_mail_until_that_is_mended(string step, string reply)
    {
        await using var rig = await StartAsync(settings: _relay.Settings);
        (_relay.AtRcpt, _relay.AfterData) = step == "RCPT" ? (reply, ScriptedRelay.Ok) : (ScriptedRelay.Ok, reply);
        await rig.SignUpAsync();
        await rig.SignUpAsync("bo@example.org");

        await rig.RunAsync(MailSender.Kind);
        var kept = (await rig.Host.AllAsync<OutgoingMail>()).Select(mail => (mail.Status, mail.LastError));
        Assert.Equal([(MailStatus.Waiting, reply), (MailStatus.Waiting, reply)], kept);

        _relay.AtRcpt = _relay.AfterData = ScriptedRelay.Ok;
        await SendLaterAsync(rig, minutes: 10);
        Assert.Equal([Ana, "bo@example.org"], _relay.Accepted.Select(mail => mail.Recipient));
        Assert.Empty(await rig.Host.AllAsync<Suppression>());
    }

    [Theory]
    [Databases("RCPT", UserUnknown)]
    [InlineData(Provider.Sqlite, "RCPT", "550 No such user here")]
    [InlineData(Provider.Sqlite, "RCPT", "556 5.1.10 Recipient address rejected: Domain example.org does not accept mail")]
    [InlineData(Provider.Sqlite, "DATA", "550 5.1.1 User unknown")]
    public async Task Send_to_a_recipient_that_does_not_exist_is_a_hard_bounce(Provider provider, string step, string reply)
    {
        await using var rig = await StartAsync(provider, null, _relay.Settings);
        (_relay.AtRcpt, _relay.AfterData) = step == "RCPT" ? (reply, ScriptedRelay.Ok) : (ScriptedRelay.Ok, reply);
        await rig.SignUpAsync();

        await rig.RunAsync(MailSender.Kind);

        var mail = Assert.Single(await rig.Host.AllAsync<OutgoingMail>());
        Assert.Equal((MailStatus.Failed, reply, null), (mail.Status, mail.LastError, mail.TextBody));
        Assert.Equivalent(new { Email = Ana, Reason = SuppressionReason.Bounced }, Assert.Single(await rig.Host.AllAsync<Suppression>()));
        Assert.Equal("Healthy", (await rig.Host.Anonymous.GetAsync("/health")).Text);

        await rig.RunAsync(SignupPurge.Kind);
        Assert.Equal(202, (await rig.SignUpAsync()).Status);
        Assert.Empty(await rig.Host.AllAsync<Member>());
        Assert.Single(await rig.RecipientsAsync());
    }

    [Theory, Databases]
    public async Task Mail_that_never_left_uses_up_neither_the_mailbox_nor_the_one_invitation(Provider provider)
    {
        await using var rig = await StartAsync(
            provider, null, [.. _relay.Settings, "OptIn:MailsPerDay=1", "OptIn:ConfirmationLifetime=00:10:00"]);
        var referrer = await rig.StoreAsync("cy@example.org");
        _relay.AtRcpt = SenderRejected;
        await InviteAndSignUpAsync();
        await SendLaterAsync(rig, minutes: 11);
        await rig.RunAsync(SignupPurge.Kind);
        Assert.Equal([MailStatus.Failed, MailStatus.Failed], (await rig.Host.AllAsync<OutgoingMail>()).Select(mail => mail.Status));

        _relay.AtRcpt = ScriptedRelay.Ok;
        await InviteAndSignUpAsync();

        Assert.Equal(["bo@example.org", Ana], _relay.Accepted.Select(mail => mail.Recipient));

        async Task InviteAndSignUpAsync()
        {
            await rig.ReferAsync(referrer, "bo@example.org");
            await rig.SignUpAsync();
            await rig.RunAsync(MailSender.Kind);
        }
    }

    [Theory, Databases]
    public async Task Purge_withdraws_an_invitation_that_the_first_release_gave_up_but_none_that_left(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, _relay.Settings);
        var referrer = await rig.StoreAsync("cy@example.org");
        await rig.ReferAsync(referrer, Ana);
        await rig.RunAsync(MailSender.Kind);
        await rig.SignUpAsync();
        await rig.ReferAsync(referrer, "bo@example.org");
        await using (var scope = rig.Host.Scope())
        {
            await scope.Db.Set<OutgoingMail>().Where(mail => mail.SentAt == null)
                .ExecuteUpdateAsync(set => set.SetProperty(mail => mail.Status, MailStatus.Failed));
        }

        await rig.RunAsync(Outbox.PurgeKind);
        await rig.RunAsync(SignupPurge.Kind);

        Assert.Equal(Ana, Assert.Single(await rig.Host.AllAsync<Referral>()).Email);
        Assert.Equal([Ana, "cy@example.org"], (await rig.Host.AllAsync<Member>()).Select(member => member.Email).Order());
    }

    [Theory, Databases]
    public async Task Send_after_a_long_outage_still_paces_a_mailbox(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, _relay.Settings);
        for (var list = 0; list < 5; list++)
            await rig.SignUpAsync(clientId: await rig.Host.AddClientAsync());

        var received = new List<int>();
        foreach (var minutes in (int[])[3 * 1440, 15, 15, 15, 1395, 15])
        {
            await SendLaterAsync(rig, minutes);
            received.Add(_relay.Accepted.Count);
        }

        Assert.Equal([1, 2, 3, 3, 4, 5], received);
    }

    [Theory, Databases]
    public async Task Send_while_another_sender_has_a_mail_for_the_mailbox_waits(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, [.. _relay.Settings, "Mail:Smtp:Timeout=01:00:00"]);
        await rig.SignUpAsync();
        await rig.SignUpAsync(clientId: await rig.Host.AddClientAsync());
        _relay.BeforeReply = _ =>
        {
            _relay.BeforeReply = _ => Task.CompletedTask;
            return SendLaterAsync(rig, minutes: 16);
        };

        await rig.RunAsync(MailSender.Kind);

        Assert.Single(_relay.Accepted);
    }

    [Theory]
    [Databases("unsubscribe")]
    [Databases("complaint")]
    [InlineData(Provider.Sqlite, "trap")]
    public async Task Send_of_a_delayed_mail_that_events_have_overtaken_sends_nothing(Provider provider, string since)
    {
        await using var rig = await StartAsync(provider, null, _relay.Settings);
        await rig.SignUpAsync(clientId: await rig.Host.AddClientAsync());
        await rig.SignUpAsync();
        await rig.RunAsync(MailSender.Kind);

        await (since switch
        {
            "unsubscribe" => rig.UnsubscribeAsync(),
            "complaint" => rig.Host.AddAsync(new Suppression { Email = Ana, Reason = SuppressionReason.Complained }),
            _ => rig.Host.AddAsync(new SpamTrap { Value = "example.org" }),
        });
        await SendLaterAsync(rig, minutes: 16);

        Assert.Single(_relay.Accepted);
        Assert.Equal(MailStatus.Sent, Assert.Single(await rig.Host.AllAsync<OutgoingMail>()).Status);
    }

    [Fact]
    public async Task Send_of_a_mail_that_is_deleted_on_the_way_goes_on_to_the_next()
    {
        await using var rig = await StartAsync(settings: _relay.Settings);
        await rig.SignUpAsync();
        await rig.SignUpAsync("bo@example.org");
        _relay.BeforeReply = async _ =>
        {
            await using var scope = rig.Host.Scope();
            await scope.Db.Set<OutgoingMail>().Where(mail => mail.Recipient == Ana).ExecuteDeleteAsync();
        };

        await rig.RunAsync(MailSender.Kind);

        Assert.Equal(MailStatus.Sent, Assert.Single(await rig.Host.AllAsync<OutgoingMail>()).Status);
    }

    [Theory, Databases]
    public async Task Failing_mail_shows_in_the_health_check_until_it_leaves(Provider provider)
    {
        await using var rig = await StartAsync(provider, null, _relay.Settings);
        _relay.AtRcpt = SenderRejected;
        await rig.SignUpAsync();
        Assert.Equal("Healthy: 0 0 ", await StateAsync());

        rig.Clock.Advance(minutes: 11);
        Assert.Equal("Degraded: 0 1 ", await StateAsync());
        await rig.RunAsync(MailSender.Kind);
        Assert.Equal($"Degraded: 1 0 {SenderRejected}", await StateAsync());

        _relay.AtRcpt = ScriptedRelay.Ok;
        await SendLaterAsync(rig, minutes: 10);
        Assert.Equal("Healthy: 0 0 ", await StateAsync());

        async Task<string> StateAsync()
        {
            var trouble = await rig.UseAsync((IOutboxMonitor outbox) => outbox.FindTroubleAsync());
            return $"{(await rig.Host.Anonymous.GetAsync("/health")).Text}: {trouble.Failing} {trouble.Overdue} {trouble.LastError}";
        }
    }

    [Fact]
    public async Task Send_by_a_relay_with_SMTPUTF8_uses_it_only_for_a_Unicode_local_part()
    {
        using var relay = new ScriptedRelay { Extensions = ["PIPELINING", "8BITMIME", "SMTPUTF8"] };
        await using var rig = await StartAsync(
            settings: [.. relay.Settings, "Addresses:AllowUnicodeLocalPart=true", "Mail:From=Boletín <news@bücher.example>"]);
        foreach (var name in (string[])["ana", "josé", "bo"])
            await rig.SignUpAsync($"{name}@bücher.example");

        await rig.RunAsync(MailSender.Kind);

        var mails = relay.Accepted.ToList();
        Assert.Equal(
            ["ana@xn--bcher-kva.example", "josé@bücher.example", "bo@xn--bcher-kva.example"], mails.Select(mail => mail.Recipient));
        Assert.Equal([false, true, false], mails.Select(mail => mail.MailCommand.Contains("SMTPUTF8")));
        Assert.Equal([true, false, true], mails.Select(mail => Ascii.IsValid(mail.MailCommand + mail.Data.Split("\n\n")[0])));
    }

    [Theory]
    [InlineData("josé@example.org", "news@example.org", MailStatus.Failed)]
    [InlineData(Ana, "boletín@example.org", MailStatus.Waiting)]
    public async Task Send_of_a_Unicode_local_part_by_a_relay_without_SMTPUTF8_sends_no_raw_bytes(string to, string from, MailStatus status)
    {
        await using var rig = await StartAsync(settings: [.. _relay.Settings, "Addresses:AllowUnicodeLocalPart=true", $"Mail:From={from}"]);
        await rig.SignUpAsync(to);

        await rig.RunAsync(MailSender.Kind);

        var mail = Assert.Single(await rig.Host.AllAsync<OutgoingMail>());
        Assert.Equal(status, mail.Status);
        Assert.Contains("needs SMTPUTF8", mail.LastError);
        Assert.Equal(["EHLO", "QUIT"], _relay.Commands.Select(command => command[..4]).Distinct());
        Assert.Empty(await rig.Host.AllAsync<Suppression>());
    }

    private static Task SendLaterAsync(OptInRig rig, int minutes)
    {
        rig.Clock.Advance(minutes: minutes);
        return rig.RunAsync(MailSender.Kind);
    }
}
