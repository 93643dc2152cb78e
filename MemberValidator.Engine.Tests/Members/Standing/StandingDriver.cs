using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using MemberValidator.Engine.Tests.Feedback;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Members;
using MemberValidator.Members.Sweeping;
using MemberValidator.Models;
using MemberValidator.People;
using MemberValidator.Sending;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Members.Standing;

/// <summary>Does to a real host what <see cref="StandingModel"/> does on paper, on four new clients.</summary>
internal sealed class StandingDriver(OptInRig rig, long[] clients)
{
    private readonly ConcurrentDictionary<long, long> _lastImports = [];

    private TestHost Host => rig.Host;

    public static Task<OptInRig> StartHostAsync(Provider provider) => OptInRig.StartAsync(
        provider,
        new HostSetup
        {
            Engine = engine => engine.Services.AddSingleton<ScriptedVerifier>()
                .AddScoped<IEmailVerifier>(services => services.GetRequiredService<ScriptedVerifier>()),
        },
        "OptIn:MailInterval=00:00:00", "OptIn:MailsPerDay=1000");

    public static async Task<StandingDriver> NewAsync(OptInRig rig)
    {
        var clients = new long[4];
        for (var client = 0; client < clients.Length; client++)
        {
            clients[client] = await rig.Host.AddClientAsync(
                StandingModel.IsExclusive(client), client == StandingModel.LimitedClient ? StandingModel.Limit : null);
        }

        return new StandingDriver(rig, clients);
    }

    public int NumberOf(long clientId) => Array.IndexOf(clients, clientId);

    public async Task<List<Member>> MembersAsync()
    {
        await using var scope = Host.Scope();
        return await scope.Db.Set<Member>().AsNoTracking().Include(member => member.Overrides)
            .Where(member => clients.Contains(member.ClientId)).ToListAsync();
    }

    public async Task RunAsync(Step step)
    {
        await using var scope = Host.Scope();
        scope.Get<ICurrentActor>().ActAs(step.Act == Act.OwnerUnsubscribe ? Actor.Visitor : new Actor("staff", IsAdministrator: true));
        try
        {
            await RunAsync(scope, step);
        }
        catch (Exception refused) when (refused is RecordInvalidException or DbUpdateConcurrencyException)
        {
            // A plain save is refused by throwing, and so is one whose row another step has deleted.
        }
    }

    private async Task RunAsync(TestScope scope, Step step)
    {
        var (db, clientId, email) = (scope.Db, clients[step.Client], step.Email);
        var input = new MemberParams { ClientId = clientId, Email = email };
        var suppressedClientId = step.Widely ? (long?)null : clientId;
        await (step.Act switch
        {
            Act.AdminAdd => scope.Get<ICertifier>().CertifyAsync(input),
            Act.ClientAdd => scope.Get<ICertifier>().CertifyAsync(input, MemberChannel.Client, permission: true),
            Act.PlainAdd => Host.AddAsync(new Member { ClientId = clientId, Email = email }),
            Act.Import or Act.ImportLeaver => ImportAsync(clientId, email, everyoneLeft: step.Act == Act.ImportLeaver),
            Act.UndoImport => UndoAsync(clientId),
            Act.Feedback => PostAsync(
                "feedback", new { events = new[] { new { email, kind = KindOf(step.Reason), clientId = suppressedClientId } } }),
            Act.ClickUnsubscribe => ClickAsync(scope.Get<IRecipients>(), clientId, email),
            Act.Erase => scope.Get<IPeople>().EraseAsync(email, suppressedClientId),
            Act.Override => scope.Get<IManualOverrider>().ManualOverrideAsync(input, "Asked by phone"),
            Act.SignUp or Act.SignUpAndConfirm => SignUpAsync(db, clientId, email, confirms: step.Act == Act.SignUpAndConfirm),
            Act.ReportSuppression => PostAsync(
                "suppressions",
                new { emails = new[] { email }, reason = step.Reason.ToString().ToLowerInvariant(), clientId = suppressedClientId }),
            Act.SaveSuppression => Host.AddAsync(new Suppression { Email = email, Reason = step.Reason, ClientId = suppressedClientId }),
            Act.ReportTrap =>
                PostAsync("spam-traps", step.Widely ? new { domains = new[] { step.TrapValue } } : new { emails = new[] { email } }),
            Act.SaveTrap => Host.AddAsync(new SpamTrap { Value = step.TrapValue }),
            Act.RemoveSuppressions => RemoveAsync(db, db.Set<Suppression>().Where(each => each.Email == email)),
            Act.RemoveTraps => RemoveAsync(db, db.Set<SpamTrap>()),
            Act.Reserve => Host.AddAsync(new Exclusivity { ClientId = clientId, Value = email }),
            Act.Sweep => rig.RunAsync(VerificationSweep.Kind),
            _ =>
                ChangeAsync(
                    scope, step, await db.Set<Member>().SingleOrDefaultAsync(each => each.ClientId == clientId && each.Email == email)),
        });
    }

    private static async Task ChangeAsync(TestScope scope, Step step, Member member)
    {
        switch (member is null ? (Act?)null : step.Act)
        {
            case Act.StaffUnsubscribe or Act.OwnerUnsubscribe:
                await scope.Get<IUnsubscriber>().UnsubscribeAsync(member.Id);
                break;
            case Act.Pause or Act.Resume:
                member.Status = step.Act == Act.Pause ? MemberStatus.Unsubscribed : MemberStatus.Active;
                break;
            case Act.Delete:
                scope.Db.Remove(member);
                break;
            case Act.DetachedUpdate:
                scope.Db.ChangeTracker.Clear();
                scope.Db.Update(new Member { Id = member.Id, ClientId = member.ClientId, Email = member.Email, FirstName = "N" });
                break;
            case Act.ChangeAddress:
                member.Email = step.Other;
                break;
            case Act.CertifyWithAddress:
                if (step.Widely)
                    scope.Db.ChangeTracker.Clear();
                member.Email = step.Other;
                await scope.Get<ICertifier>().CertifyAsync(member);
                break;
            case Act.Reinstate:
                await scope.Get<IReinstater>().ReinstateAsync(member.Id, "A mistake");
                break;
            case Act.RecertifyGood or Act.RecertifyBad:
                var answers = scope.Get<ScriptedVerifier>().Answers;
                answers[step.Email] = step.Act == Act.RecertifyGood ? Verdict.Deliverable : Verdict.Undeliverable;
                await scope.Get<IRecertifier>().RecertifyAsync(member);
                answers.TryRemove(step.Email, out _);
                break;
        }

        // After a service too, which must have left nothing that a save would store.
        await scope.Db.SaveChangesAsync();
    }

    private static string KindOf(SuppressionReason reason) =>
        reason == SuppressionReason.Bounced ? "hard_bounce" : reason == SuppressionReason.Complained ? "complaint" : "unsubscribe";

    private async Task ImportAsync(long clientId, string email, bool everyoneLeft)
    {
        var import = await Host.Administrator.UploadAsync(clientId, $"email\n{email}\n", ("everyoneLeft", everyoneLeft ? "true" : "false"));
        await rig.RunAsync("imports");

        // An erasure of the address cancels an import that is under way.
        Assert.Matches("^(completed|cancelled)$", (await Host.Administrator.EndOfAsync(import.Id))["status"]);
        _lastImports[clientId] = import.Id;
    }

    private async Task UndoAsync(long clientId)
    {
        if (!_lastImports.TryRemove(clientId, out var id))
            return;
        Assert.Equal("202", (await Host.Administrator.PostAsync($"imports/{id}/undo")).Outcome);
        await rig.RunAsync("imports");
        Assert.Equal("undone", (await Host.Administrator.EndOfAsync(id))["status"]);
    }

    private async Task ClickAsync(IRecipients recipients, long clientId, string email)
    {
        if (await recipients.StreamAsync(clientId).SingleOrDefaultAsync(each => each.Email == email) is { } recipient)
            Assert.Equal(200, (await rig.ClickAsync(recipient.UnsubscribeUrl)).Status);
    }

    private async Task SignUpAsync(DbContext db, long clientId, string email, bool confirms)
    {
        var mails = db.Set<OutgoingMail>().Where(mail => mail.Recipient == email && mail.ClientId == clientId);
        var last = await mails.MaxAsync(mail => (long?)mail.Id) ?? 0;
        Assert.True((await rig.SignUpAsync(email, clientId: clientId)).Status is 202 or 422);
        if (confirms && await mails.Where(mail => mail.Id > last).Select(mail => mail.TextBody).FirstOrDefaultAsync() is { } text)
            await rig.ConfirmAsync(Regex.Match(text, @"/confirm/(\S+)").Groups[1].Value);
    }

    private async Task PostAsync(string route, object body) => Assert.Equal(204, (await Host.Administrator.PostAsync(route, body)).Status);

    private static async Task RemoveAsync(DbContext db, IQueryable<object> records)
    {
        db.RemoveRange(await records.ToListAsync());
        await db.SaveChangesAsync();
    }

    /// <summary>Knows nothing of an address unless a step has just told it.</summary>
    private sealed class ScriptedVerifier : IEmailVerifier
    {
        public ConcurrentDictionary<string, Verdict> Answers { get; } = [];

        public string Name => "Scripted";

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
            Task.FromResult(new VerifierAnswer(Answers.GetValueOrDefault(email)));
    }
}
