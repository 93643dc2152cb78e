using System.Security.Claims;
using MemberValidator.Feedback;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.People;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>What each kind of caller can do and learn through a host's own, unguarded controller.</summary>
public class AccessPolicyTests
{
    public enum Setup
    {
        Unsaid,
        Said,
        Forbidding,
    }

    [Theory]
    [InlineData(Setup.Said, "administrator", "spam_trap exclusive")]
    [InlineData(Setup.Said, "", "not_permitted not_permitted")]
    [InlineData(Setup.Said, "client", "not_permitted not_permitted")]
    [InlineData(Setup.Said, "other", "not_permitted not_permitted")]
    [InlineData(Setup.Forbidding, "", "not_permitted not_permitted")]
    [InlineData(Setup.Unsaid, "", "spam_trap exclusive")]
    [InlineData(Setup.Unsaid, "other", "spam_trap exclusive")]
    public async Task Traps_and_reservations_are_named_only_to_those_who_may_know(Setup setup, string user, string codes)
    {
        await using var host = await StartAsync(setup);
        await host.WithDbAsync(db =>
        {
            db.AddRange(new SpamTrap { Value = "trap@a.org" }, new Exclusivity { Value = "held@a.org", Client = new() { Name = "Rival" } });
            return db.SaveChangesAsync();
        });

        foreach (var way in new[] { "Certify", "Save", "Validate" })
            Assert.Equal(codes, $"{await CallAsync(host, user, way, "trap@a.org")} {await CallAsync(host, user, way, "held@a.org")}");
    }

    [Theory]
    [InlineData(Setup.Said, "other", "ok", "taken", "ok", "Unsubscribed")]
    [InlineData(Setup.Forbidding, "client", "ok", "taken", "ok", "Unsubscribed")]
    [InlineData(Setup.Forbidding, "administrator", "ok", "taken", "ok", "Unsubscribed")]
    [InlineData(Setup.Forbidding, "other", "required", "ok", "forbidden", "none")]
    public async Task A_user_with_no_standing_acts_on_no_client_once_forbidden(Setup setup, string user, params string[] outcomes)
    {
        await using var host = await StartAsync(setup);
        await CallAsync(host, "administrator", "Certify", "ana@a.org");

        string[] actual =
        [
            await CallAsync(host, user, "Certify", "ben@a.org"), await CallAsync(host, user, "PreFlight", "ana@a.org"),
            await CallAsync(host, user, "Recertify", "ana@a.org"), await CallAsync(host, user, "Unsubscribe", "ana@a.org"),
        ];

        Assert.Equal(outcomes, actual);
        Assert.Equal(outcomes[0] == "ok" ? 2 : 1, await host.WithDbAsync(db => db.Set<Member>().CountAsync()));
    }

    [Theory]
    [InlineData(Setup.Said, "other", "ok", "ok", "ok", "ok", "ok")]
    [InlineData(Setup.Forbidding, "administrator", "ok", "ok", "ok", "ok", "ok")]
    [InlineData(Setup.Forbidding, "client", "forbidden", "forbidden", "forbidden", "forbidden", "ok")]
    [InlineData(Setup.Forbidding, "other", "forbidden", "forbidden", "forbidden", "forbidden", "forbidden")]
    public async Task Feedback_and_personal_data_are_closed_to_strangers(Setup setup, string user, params string[] outcomes)
    {
        await using var host = await StartAsync(setup);
        await CallAsync(host, "administrator", "Certify", "ana@a.org");

        List<string> actual = [];
        foreach (var action in new[] { "Export", "Bounce", "BounceMail", "EraseEverywhere", "Erase" })
            actual.Add(await CallAsync(host, user, action, "ana@a.org"));

        Assert.Equal(outcomes, actual);
        Assert.Equal(
            outcomes[^1] == "ok" ? [] : [MemberStatus.Active],
            await host.WithDbAsync(db => db.Set<Member>().Select(member => member.Status).ToListAsync()));
    }

    [Theory, InlineData(Setup.Unsaid, 1), InlineData(Setup.Said, 1), InlineData(Setup.Forbidding, 0)]
    public async Task A_host_that_does_not_forbid_them_is_warned_once(Setup setup, int warnings)
    {
        await using var host = await StartAsync(setup);

        await CallAsync(host, "other", "Certify", "ana@a.org");
        await CallAsync(host, "other", "Certify", "ben@a.org");

        Assert.Equal(warnings, host.App.Services.GetFakeLogCollector().GetSnapshot()
            .Count(entry => entry.Level == LogLevel.Warning && entry.Message.Contains("ForbidOtherUsers()")));
    }

    private static async Task<string> CallAsync(SmallHost host, string user, string action, string email)
    {
        using var caller = host.Caller();
        return (await caller.PostAsync($"/Unguarded/{action}?user={user}", ("clientId", "1"), ("email", email))).Html;
    }

    private static long? ClientOf(ClaimsPrincipal user) => user.Identity.Name == "client" ? 1 : null;

    private static Task<SmallHost> StartAsync(Setup setup) => SmallHost.StartAsync(
        engine =>
        {
            engine.Services.AddFakeLogging().AddControllers();
            engine.Services.AddAuthorizationBuilder().AddPolicy("Staff", policy => policy.RequireUserName("administrator"));
            if (setup != Setup.Unsaid)
                engine.AllowAdministrators("Staff").AllowClients(http => Task.FromResult(ClientOf(http.User)));
            if (setup == Setup.Forbidding)
                engine.ForbidOtherUsers();
        },
        app =>
        {
            app.Use((http, next) =>
            {
                if (http.Request.Query["user"].ToString() is [_, ..] name)
                    http.User = new(new ClaimsIdentity([new(ClaimTypes.Name, name)], "Test"));
                return next(http);
            });
            app.MapDefaultControllerRoute();
        });
}

public class UnguardedController : ControllerBase, IValidatable
{
    private SmallDb Db => Get<SmallDb>();

    public async Task<string> Certify(MemberParams input) => CodeOf((await this.CertifyAsync(input, permission: true)).Errors);

    public async Task<string> Save(MemberParams input) => CodeOf(await Db.Add(MemberOf(input)).Context.TrySaveChangesAsync());

    public async Task<string> Validate(MemberParams input) => CodeOf(await Get<IRecordValidator>().ValidateAsync(MemberOf(input)));

    public async Task<string> PreFlight(MemberParams input) => CodeOf((await this.PreFlightAsync(input.Email, input.ClientId)).Errors);

    public async Task<string> Recertify(MemberParams input) => CodeOf((await this.RecertifyAsync(await FindAsync(input))).Errors);

    public async Task<string> Unsubscribe(MemberParams input) =>
        (await Get<IUnsubscriber>().UnsubscribeAsync((await FindAsync(input)).Id))?.Status.ToString() ?? "none";

    public Task<string> Export(MemberParams input) => OutcomeOf(Get<IPeople>().ExportAsync(input.Email, input.ClientId));

    public Task<string> Erase(MemberParams input) => OutcomeOf(Get<IPeople>().EraseAsync(input.Email, input.ClientId));

    public Task<string> EraseEverywhere(MemberParams input) => OutcomeOf(Get<IPeople>().EraseAsync(input.Email));

    public Task<string> Bounce(MemberParams input) =>
        OutcomeOf(Get<IFeedback>().RecordAsync([new(input.Email, FeedbackKind.HardBounce) { ClientId = input.ClientId }]));

    public Task<string> BounceMail() => OutcomeOf(Get<IFeedback>().RecordMailAsync("Subject: Away\r\n\r\n"u8.ToArray()));

    private static async Task<string> OutcomeOf(Task work)
    {
        try
        {
            await work;
            return "ok";
        }
        catch (UnauthorizedAccessException)
        {
            return "forbidden";
        }
    }

    private static Member MemberOf(MemberParams input) => new() { ClientId = input.ClientId, Email = input.Email };

    private static string CodeOf(ValidationErrors errors) => errors is [var first, ..] ? first.Code : "ok";

    private Task<Member> FindAsync(MemberParams input) => Db.Set<Member>().SingleAsync(member => member.Email == input.Email);

    private T Get<T>() => HttpContext.RequestServices.GetRequiredService<T>();
}
