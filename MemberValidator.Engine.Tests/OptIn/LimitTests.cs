using System.Net;
using System.Net.Http.Json;
using MemberValidator.Models;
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

    [Theory]
    [InlineData("signups", 202)]
    [InlineData("signups/pre-flight", 200)]
    public async Task Caller_with_a_key_has_a_limit_of_its_own(string route, int allowed)
    {
        await using var rig = await StartAsync(
            settings: ["OptIn:SignupsPerMinute=1", "OptIn:PreFlightsPerMinute=1", "OptIn:KeyedSignupsPerMinute=3"]);
        var other = await rig.Host.AddClientAsync();

        Assert.Equal(3, await CountAllowedAsync(rig.Host.UserOf(rig.ClientId), rig.ClientId));
        Assert.Equal(1, await CountAllowedAsync(rig.Host.Anonymous, rig.ClientId));
        Assert.Equal(0, await CountAllowedAsync(rig.Host.UserOf(other), rig.ClientId));
        Assert.Equal(3, await CountAllowedAsync(rig.Host.UserOf(other), other));
        Assert.Equal(3, await CountAllowedAsync(rig.Host.Administrator, rig.ClientId));
        var refusal = await rig.Host.Administrator.PostAsync($"clients/{other}/{route}", new { email = Ana });
        Assert.Contains("with your credentials", refusal["detail"]);

        async Task<int> CountAllowedAsync(ApiCaller caller, long client) =>
            (await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => caller.PostAsync($"clients/{client}/{route}", new { email = Ana }))))
            .Count(reply => reply.Status == allowed);
    }

    [Theory, Databases]
    public async Task Source_with_a_high_limit_is_counted_in_few_writes_and_never_passes_it(Provider provider)
    {
        await using var one = await StartAsync(provider, null, "OptIn:PreFlightsPerMinute=1000");
        await using var two = await StartAsync(provider, new() { Database = one.Host.Database }, "OptIn:PreFlightsPerMinute=1000");

        // The window is made to last, however slow the machine.
        Assert.Equal(1, await CountAllowedAsync(one, requests: 1));
        await using (var scope = one.Host.Scope())
            await scope.Db.Set<Counter>().ExecuteUpdateAsync(set => set.SetProperty(row => row.ExpiresAt, DateTime.UtcNow.AddDays(1)));

        Assert.Equal(99, await CountAllowedAsync(one, requests: 99));
        Assert.InRange(Assert.Single(await one.Host.AllAsync<Counter>()).Used, 101, 120);
        Assert.Equal(900, (await Task.WhenAll(CountAllowedAsync(one, requests: 1000), CountAllowedAsync(two, requests: 1000))).Sum());

        static async Task<int> CountAllowedAsync(OptInRig rig, int requests) => (await Task.WhenAll(Enumerable.Range(0, requests).Select(
            _ => rig.UseAsync((SourceLimits limits) => limits.TurnAwayPreFlightAsync(IPAddress.Loopback, default)))))
            .Count(refusal => refusal is null);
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
        await Task.WhenAll(rig.SignUpAsync(), rig.SignUpAsync(clientId: other), rig.SignUpAsync("ana+1@example.org"));
        await Task.WhenAll(Enumerable.Range(2, 5).Select(tag => rig.SignUpAsync($"ana+{tag}@example.org")));

        Assert.Equal([1, 2, 3, 3, 4, 4], await SentAfterAsync(rig, 0, 15, 15, 15, 1395, 1440));
        Assert.Equal(4, (await rig.Host.AllAsync<Member>()).Count);
    }

    [Theory, Databases]
    public async Task Recipient_who_joins_a_fourth_list_in_a_day_gets_that_mail_the_next_day(Provider provider)
    {
        await using var rig = await StartAsync(provider);
        for (var list = 0; list < 3; list++, rig.Clock.Advance(minutes: 60))
            await rig.TokenAsync(clientId: await rig.Host.AddClientAsync());
        await rig.SignUpAsync();
        await rig.SignUpAsync();

        Assert.Equal([3, 3, 4, 4], await SentAfterAsync(rig, 0, 1200, 60, 1440));
        rig.Clock.Advance(days: 5, minutes: 720);
        await rig.RunAsync(SignupPurge.Kind);
        Assert.Equal(ConfirmationState.Confirmed, await rig.ConfirmAsync((await rig.Host.NextMailAsync(Ana)).Token));
        Assert.Equal(MemberStatus.Active, (await rig.MemberAsync()).Status);
    }

    [Fact]
    public async Task Recipient_has_at_most_a_week_of_mail_waiting()
    {
        await using var rig = await StartAsync(settings: "OptIn:MailsPerDay=1");
        for (var list = 0; list < 10; list++)
            await rig.SignUpAsync(clientId: await rig.Host.AddClientAsync());

        Assert.Equal(8, (await rig.RecipientsAsync()).Length);
        await rig.AssertTallyAsync("recipient_limit 2");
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

    /// <summary>How many mails have been sent after each step of the clock.</summary>
    private static async Task<List<int>> SentAfterAsync(OptInRig rig, params int[] minutes)
    {
        var counts = new List<int>();
        foreach (var step in minutes)
        {
            rig.Clock.Advance(minutes: step);
            await rig.RunAsync(MailSender.Kind);
            counts.Add(Directory.GetFiles(rig.Host.MailFolder).Length);
        }

        return counts;
    }
}
