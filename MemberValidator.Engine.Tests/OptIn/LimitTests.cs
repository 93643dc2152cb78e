using System.Net;
using System.Net.Http.Json;
using MemberValidator.OptIn;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class LimitTests
{
    [Theory]
    [Databases("signups", "SignupsPerMinute", 202)]
    [Databases("signups/pre-flight", "PreFlightsPerMinute", 200)]
    public async Task Source_past_its_limit_gets_429_until_the_minute_is_over(Provider provider, string route, string setting, int allowed)
    {
        await using var rig = await StartAsync(provider, null, $"OptIn:{setting}=4");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var replies = await Task.WhenAll(Enumerable.Range(0, 10).Select(PostAsync));

        Assert.Equal(4, replies.Count(reply => (int)reply.StatusCode == allowed));
        var limited = replies.Where(reply => reply.StatusCode == HttpStatusCode.TooManyRequests).ToList();
        Assert.Equal(6, limited.Count);
        Assert.All(limited, reply => Assert.InRange(reply.Headers.RetryAfter.Delta.Value.TotalSeconds, 1, 60));
        rig.Clock.Advance(minutes: 1);
        Assert.Equal(allowed, (int)(await PostAsync(11)).StatusCode);

        Task<HttpResponseMessage> PostAsync(int index) => http.PostAsJsonAsync(
            new Uri(rig.Host.Url, $"/member-validator/api/clients/{rig.ClientId}/{route}"), new { email = $"reader{index}@example.org" });
    }

    [Fact]
    public async Task Source_is_an_IPv4_address_or_an_IPv6_network()
    {
        await using var rig = await StartAsync(settings: "OptIn:SignupsPerMinute=1");
        var limited = new List<string>();
        foreach (var source in "192.0.2.1 192.0.2.2 ::ffff:192.0.2.1 2001:db8::1 2001:db8::ffff:2 2001:db8:0:1::1".Split(' '))
        {
            var result = await rig.UseAsync((ISignups all) => all.SignUpAsync(new() { ClientId = rig.ClientId }, IPAddress.Parse(source)));
            if (result.Outcome == OptInOutcome.RateLimited)
                limited.Add(source);
        }

        Assert.Equal(["::ffff:192.0.2.1", "2001:db8::ffff:2"], limited);
        await rig.AssertTallyAsync("blank 4, rate_limited 2");
    }

    [Theory, Databases]
    public async Task Recipient_gets_no_second_mail_in_15_minutes_and_three_in_any_day(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var counts = new List<int>();
        foreach (var minutes in (int[])[0, 14, 2, 1400, 16, 16, 0])
        {
            rig.Clock.Advance(minutes: minutes);
            Assert.Equal(202, (await rig.SignUpAsync()).Status);
            counts.Add((await rig.RecipientsAsync()).Length);
        }

        Assert.Equal([1, 1, 2, 3, 3, 4, 4], counts);
    }

    [Theory, Databases]
    public async Task Recipient_under_other_tags_and_clients_gets_its_mails_in_turn(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        var other = await rig.Host.AddClientAsync();
        await Task.WhenAll(
            rig.SignUpAsync(), rig.SignUpAsync(clientId: other),
            rig.SignUpAsync("ana+1@example.org"), rig.SignUpAsync("ana+2@example.org"));

        var sent = new List<int>();
        for (var turn = 0; turn < 4; turn++, rig.Clock.Advance(minutes: 15))
        {
            await rig.RunAsync(MailSender.Kind);
            sent.Add(Directory.GetFiles(rig.Host.MailFolder).Length);
        }

        Assert.Equal([1, 2, 3, 3], sent);
        Assert.Equal(3, (await rig.Host.AllAsync<Member>()).Count);
    }

    [Fact]
    public async Task Recipient_who_rejoins_at_once_gets_its_mail_after_the_interval()
    {
        await using var rig = await StartAsync();
        await rig.ConfirmAsync(await rig.TokenAsync());
        await rig.UnsubscribeAsync();
        await rig.SignUpAsync();

        var due = (await rig.Host.AllAsync<OutgoingMail>()).Select(mail => mail.DueAt).Order().ToList();
        Assert.Equal([due[0], due[0].AddMinutes(15)], due);
    }

    [Theory]
    [InlineData("ana+news+2@example.org", "ana@example.org")]
    [InlineData("ana.ruiz@example.org", "ana.ruiz@example.org")]
    [InlineData("a.na+x@googlemail.com", "ana@gmail.com")]
    [InlineData("+1@example.org", "+1@example.org")]
    public void Mailbox_of_an_address_drops_what_its_provider_ignores(string email, string mailbox) =>
        Assert.Equal(mailbox, Mailboxes.Of(email));
}
