using System.Net;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.OptIn;

namespace MemberValidator.Engine.Tests.OptIn;

/// <summary>A host with one client and a clock that can be put forward. Its jobs run only when a test runs them, unless it says.</summary>
public sealed class OptInRig : IAsyncDisposable
{
    public const string Ana = "ana@example.org";

    public required TestHost Host { get; init; }

    public required long ClientId { get; init; }

    public required MovableClock Clock { get; init; }

    public static async Task<OptInRig> StartAsync(Provider provider = Provider.Sqlite, HostSetup? setup = null, params string[] settings)
    {
        var clock = new MovableClock();
        setup ??= new();
        Dictionary<string, string?> all = new(setup.Settings);
        foreach (var pair in settings.Prepend("Jobs:RunInProcess=false").Prepend("OptIn:SignupsPerMinute=1000"))
            all[$"MemberValidator:{pair.Split('=')[0]}"] = pair.Split('=', 2)[1];
        var host = await TestHost.StartAsync(provider, setup with
        {
            Settings = all,
            Engine = engine =>
            {
                engine.Services.AddSingleton<TimeProvider>(clock);
                setup.Engine?.Invoke(engine);
            },
        });
        return new OptInRig { Host = host, ClientId = await host.AddClientAsync(), Clock = clock };
    }

    public Task<ApiReply> SignUpAsync(string email = Ana, string? firstName = null, long? clientId = null) =>
        Host.Anonymous.PostAsync($"clients/{clientId ?? ClientId}/signups", new { email, firstName });

    public Task<ApiReply> ReferAsync(long referrerId, string email, string? referrerName = null) =>
        Host.Administrator.PostAsync($"clients/{ClientId}/referrals", new { referrerId, email, referrerName });

    /// <summary>Signs up, and gives the token of the mail.</summary>
    public async Task<string> TokenAsync(string email = Ana, string? firstName = null, long? clientId = null)
    {
        Assert.Equal("202", (await SignUpAsync(email, firstName, clientId)).Outcome);
        return (await MailAsync(email)).Token;
    }

    public async Task<ReceivedMail> MailAsync(string email = Ana)
    {
        await RunAsync(MailSender.Kind);
        Assert.Contains(await Host.AllAsync<OutgoingMail>(), mail => mail.Recipient == email && mail.Status == MailStatus.Sent);
        return await Host.NextMailAsync(email);
    }

    public async Task<ConfirmationState> ConfirmAsync(string token) =>
        (await UseAsync((IConfirmations links) => links.ConfirmAsync(token, IPAddress.Parse("192.0.2.7")))).State;

    public async Task<TResult> UseAsync<TService, TResult>(Func<TService, Task<TResult>> use)
    {
        await using var scope = Host.Scope();
        return await use(scope.Get<TService>());
    }

    public Task RunAsync(string kind) => Host.RunJobAsync(kind);

    /// <summary>Stores a member whatever the rules say of it.</summary>
    public async Task<long> StoreAsync(
        string email, MemberStatus status = MemberStatus.Active, string? firstName = null, long? clientId = null)
    {
        await using var scope = Host.Scope();
        var member = scope.Db.Add(new Member { ClientId = clientId ?? ClientId, Email = email, Status = status, FirstName = firstName });
        await scope.Db.SaveChangesWithoutValidationAsync();
        return member.Entity.Id;
    }

    public async Task<Member> MemberAsync(string email = Ana) =>
        (await Host.AllAsync<Member>()).Single(member => member.Email == email && member.ClientId == ClientId);

    public async Task UnsubscribeAsync(string email = Ana) =>
        Assert.Equal(200, (await Host.Administrator.PostAsync($"members/{(await MemberAsync(email)).Id}/unsubscribe")).Status);

    public async Task<string[]> RecipientsAsync() =>
        [.. (await Host.AllAsync<OutgoingMail>()).OrderBy(mail => mail.Id).Select(mail => mail.Recipient)];

    /// <summary>Takes text such as "added 1, honeypot 2". It waits, since the tally's own timer may be in mid-write.</summary>
    public Task AssertTallyAsync(string expected) => Eventually.ReadAsync(TallyAsync, tally => tally == expected);

    public ValueTask DisposeAsync() => Host.DisposeAsync();

    private async Task<string> TallyAsync()
    {
        await Host.App.Services.GetRequiredService<OutcomeTally>().FlushAsync(default);
        var counts = (await Host.AllAsync<OutcomeCount>()).GroupBy(count => count.Code);
        return string.Join(", ", counts.Select(code => $"{code.Key} {code.Sum(count => count.Total)}").Order());
    }
}

/// <summary>The real clock plus an offset, so that timers keep running.</summary>
public sealed class MovableClock : TimeProvider
{
    private TimeSpan _offset;

    public void Advance(int days = 0, int minutes = 0) => _offset += TimeSpan.FromDays(days, minutes: minutes);

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + _offset;
}
