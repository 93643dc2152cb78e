using System.Net;
using System.Net.Sockets;
using DummyHost;
using MemberValidator.Models;
using MemberValidator.OptIn;
using SmtpServer.Protocol;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class OutboxTests
{
    [Theory, Databases]
    public async Task Send_after_an_outage_and_a_restart_delivers_the_mail(Provider provider)
    {
        await using var smtp = new SmtpStandIn();
        await using var database = await TestDatabase.MigratedAsync(provider);
        await using (var before = await StartAsync(provider, new() { Database = database }, smtp.Settings))
        {
            await before.SignUpAsync();
            Assert.True(await SendAsync(before) is { Status: MailStatus.Waiting, Attempts: 1, LastError: not null });
        }

        smtp.Start();
        await using var after = await StartAsync(provider, new() { Database = database }, [.. smtp.Settings, "Jobs:RunInProcess=true"]);
        await Eventually.ReadAsync(after.Host.AllAsync<OutgoingMail>, rows => rows is [{ Status: MailStatus.Sent, TextBody: null }]);

        var message = Assert.Single(smtp.Offered);
        Assert.Equal(("news@example.org", Ana), (message.From.ToString(), message.To.ToString()));
        Assert.Contains("<a href", message.HtmlBody);
        Assert.Equal(ConfirmationState.Confirmed, await after.ConfirmAsync(new Uri(WrittenMessage.Of(message).Link).Segments[^1]));
    }

    [Theory, Databases]
    public async Task Send_from_two_instances_at_once_delivers_each_mail_once(Provider provider)
    {
        await using var smtp = new SmtpStandIn().Start();
        await using var one = await StartAsync(provider, null, smtp.Settings);
        await using var two = await StartAsync(provider, new() { Database = one.Host.Database }, smtp.Settings);
        var readers = Enumerable.Range(100, 3 * Outbox.BatchSize).Select(index => $"reader{index}@example.org").ToList();
        foreach (var reader in readers)
            await one.SignUpAsync(reader);

        await Task.WhenAll(new[] { one, two, one, two }.Select(instance => Task.Run(() => instance.RunAsync(MailSender.Kind))));
        Assert.Equal(readers, smtp.Offered.Select(message => message.To.ToString()).Order());
    }

    [Fact]
    public async Task Send_that_is_deferred_backs_off_and_keeps_its_message_id()
    {
        await using var smtp = new SmtpStandIn { AfterData = SmtpReplyCode.Aborted }.Start();
        await using var rig = await StartAsync(settings: [.. smtp.Settings, "Mail:RetryDelay=01:00:00", "Mail:MaxRetryDelay=03:00:00"]);
        await rig.SignUpAsync();

        var attempts = new List<int>();
        for (var hour = 0; hour < 7; hour++, rig.Clock.Advance(minutes: 60))
            attempts.Add((await SendAsync(rig)).Attempts);
        Assert.Equal([1, 2, 2, 3, 3, 3, 4], attempts);

        smtp.AfterData = SmtpReplyCode.Ok;
        rig.Clock.Advance(days: 1);
        Assert.Equal(MailStatus.Sent, (await SendAsync(rig)).Status);
        Assert.Single(smtp.Offered.DistinctBy(message => message.MessageId));
    }

    [Fact]
    public async Task Send_gives_up_on_a_refused_recipient_but_not_on_a_refused_sender()
    {
        await using var smtp = new SmtpStandIn { RefusesSender = true }.Start();
        await using var rig = await StartAsync(settings: smtp.Settings);
        await rig.SignUpAsync("nobody.here@example.org");
        Assert.Equal(MailStatus.Waiting, (await SendAsync(rig)).Status);

        smtp.RefusesSender = false;
        rig.Clock.Advance(minutes: 1);
        await rig.SignUpAsync();
        var refused = await SendAsync(rig);
        Assert.Equal((MailStatus.Failed, null, "550"), (refused.Status, refused.TextBody, refused.LastError[..3]));
        Assert.Equal(Ana, Assert.Single(smtp.Offered).To.ToString());
        Assert.Empty(await rig.Host.AllAsync<Suppression>());
    }

    [Fact]
    public async Task Send_with_a_password_and_no_TLS_sends_nothing_until_the_link_expires()
    {
        await using var smtp = new SmtpStandIn().Start();
        await using var rig = await StartAsync(settings: [.. smtp.Settings, "Mail:Smtp:UserName=news", "Mail:Smtp:Password=sesame"]);
        await rig.SignUpAsync();
        var waiting = await SendAsync(rig);
        Assert.Equal(MailStatus.Waiting, waiting.Status);
        Assert.Contains("STARTTLS", waiting.LastError);

        rig.Clock.Advance(days: 8);
        Assert.True(await SendAsync(rig) is { Status: MailStatus.Failed, TextBody: null });
        Assert.Empty(smtp.Offered);
    }

    [Theory]
    [InlineData("news", "sesame", MailStatus.Sent)]
    [InlineData("news", "stale", MailStatus.Waiting)]
    [InlineData("", "", MailStatus.Waiting)]
    public async Task Send_to_a_server_that_wants_a_password_keeps_the_mail_until_it_is_right(
        string user, string password, MailStatus status)
    {
        await using var smtp = new SmtpStandIn { Password = "sesame" }.Start();
        await using var rig = await StartAsync(
            settings: [.. smtp.Settings, "Mail:Smtp:Security=None", $"Mail:Smtp:UserName={user}", $"Mail:Smtp:Password={password}"]);
        await rig.SignUpAsync();

        Assert.Equal(status, (await SendAsync(rig)).Status);
    }

    [Fact]
    public async Task Send_to_a_silent_server_ends_at_its_deadline()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var port = ((IPEndPoint)silent.LocalEndpoint).Port;
        await using var rig = await StartAsync(
            settings: ["Mail:Smtp:Host=127.0.0.1", $"Mail:Smtp:Port={port}", "Mail:Smtp:Timeout=00:00:00.2"]);
        await rig.SignUpAsync();

        Assert.StartsWith("The SMTP server did not answer", (await SendAsync(rig)).LastError);
    }

    [Theory, Databases]
    public async Task Send_of_a_mail_whose_sender_died_waits_for_the_lease(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        await rig.SignUpAsync();
        Assert.Single(await rig.UseAsync((Outbox outbox) => outbox.LeaseAsync(default)));

        Assert.Equal(MailStatus.Waiting, (await SendAsync(rig)).Status);
        rig.Clock.Advance(minutes: 2);
        Assert.Equal(MailStatus.Sent, (await SendAsync(rig)).Status);
    }

    [Theory, Databases]
    public async Task SignUp_in_a_hosts_transaction_that_rolls_back_leaves_no_mail(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        await using (var scope = rig.Host.Scope())
        {
            await using var transaction = await scope.Db.Database.BeginTransactionAsync();
            await scope.Get<ISignups>().SignUpAsync(new() { ClientId = rig.ClientId, Email = Ana }, source: null);
            Assert.Equal(1, await scope.Db.Set<OutgoingMail>().CountAsync());
        }

        Assert.Empty(await rig.RecipientsAsync());
    }

    [Theory, Databases]
    public async Task Purge_removes_a_pending_member_whose_link_an_unsubscribe_closed(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        await rig.SignUpAsync();
        await rig.Host.AddAsync(new Suppression { ClientId = rig.ClientId, Email = Ana, Reason = SuppressionReason.Unsubscribed });
        Assert.NotNull(Assert.Single(await rig.Host.AllAsync<Confirmation>()).UsedAt);

        rig.Clock.Advance(days: 8);
        await rig.RunAsync(SignupPurge.Kind);

        Assert.Empty(await rig.Host.AllAsync<Member>());
        Assert.Single(await rig.Host.AllAsync<Suppression>());
    }

    [Theory]
    [InlineData("josé@bücher.example", "josé@xn--bcher-kva.example", "To: josé@")]
    [InlineData("ana@bücher.example", "ana@xn--bcher-kva.example", "To: ana@xn--bcher-kva.example\r\n")]
    [InlineData("o'neil/=?x?=@example.org", "o'neil/=?x?=@example.org", "To: o'neil/=?x?=@example.org\r\n")]
    public async Task Pickup_of_an_unusual_address_keeps_it(string typed, string stored, string header)
    {
        await using var rig = await StartAsync(settings: "Addresses:AllowUnicodeLocalPart=true");
        await rig.SignUpAsync(typed);
        var mail = await rig.MailAsync(stored);

        var raw = await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(rig.Host.MailFolder)));
        Assert.Contains(header, raw);
        Assert.Contains($"\r\n{mail.Link}\r\n", raw);
    }

    /// <summary>Runs the sender, and gives the outbox's first row.</summary>
    private static async Task<OutgoingMail> SendAsync(OptInRig rig)
    {
        await rig.RunAsync(MailSender.Kind);
        return (await rig.Host.AllAsync<OutgoingMail>()).MinBy(mail => mail.Id);
    }
}
