using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Engine.Tests.Verification;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Members.Standing;

/// <summary>Members that were left wrong by a writer that does not keep the rules: raw SQL, or an older version.</summary>
public class StandingCheckTests : VerifyingTests
{
    [Theory, Databases("Provider=None"), Databases("Sweep:DailyBudget=0")]
    public async Task Sweep_mends_them_whatever_the_verifier_and_its_verdicts(Provider provider, string setting)
    {
        var host = await StartAsync(provider, setting);
        var client =
            await SeedAsync(host, MemberStatus.Active, "Ann@A.com", "bo@a.com", "cy+1@a.com", "di@sub.b.com", "ed@a.com", "fay@a.com");
        var other = await host.AddClientAsync();
        await host.AddAsync(new EmailAddress { Address = "cy+1@a.com", Verdict = Verdict.Deliverable, VerifiedAt = Clock.Now.UtcDateTime });
        await SuppressRawAsync(host, "ann@a.com", SuppressionReason.Complained, client);
        await SuppressRawAsync(host, "bo@a.com", SuppressionReason.Bounced, null);
        await SuppressRawAsync(host, "fay@a.com", SuppressionReason.Complained, other);
        await TrapRawAsync(host, "cy@a.com");
        await TrapRawAsync(host, "b.com");

        await SweepAsync(host);

        Assert.Equal("Unsubscribed Undeliverable Undeliverable Undeliverable Active Active", await host.StatusesAsync());
        Assert.Equal(
            ["bounced sweep", "complained sweep", "spam_trap sweep", "spam_trap sweep"],
            (await host.AllAsync<StatusChange>()).Select(step => $"{step.Reason} {step.Actor}").Order());
        Assert.Equal([(6, 4)], (await host.AllAsync<ListCheck>()).Select(check => (check.Checked, check.Changed)));
    }

    [Theory, Databases]
    public async Task Override_waives_what_was_known_for_its_address_and_nothing_else(Provider provider)
    {
        var host = await StartAsync(provider, "Provider=None");
        var client = await host.AddClientAsync();
        await host.AddAsync(new SpamTrap { Value = "a.com" });
        foreach (var email in new[] { "known@a.com", "later@a.com", "moved@a.com", "paused@a.com" })
            await host.Administrator.PostAsync($"clients/{client}/members/manual-override", new { email, reason = "Asked by phone" });
        Clock.Now += TimeSpan.FromDays(1);
        await SuppressRawAsync(host, "later@a.com", SuppressionReason.Bounced, null);
        await host.Database.RowsAsync("""UPDATE "Member" SET "Email" = 'other@a.com' WHERE "Email" = 'moved@a.com'""");
        foreach (var status in new[] { MemberStatus.Unsubscribed, MemberStatus.Active })
            await host.SaveAsync(db => db.Set<Member>().Single(member => member.Email == "paused@a.com").Status = status);

        await SweepAsync(host);

        Assert.Equal("Active Undeliverable Undeliverable Active", await host.StatusesAsync());
    }

    [Fact]
    public async Task Member_that_a_callback_will_not_save_does_not_hold_up_the_rest()
    {
        var host = await StartAsync(
            Provider.Sqlite,
            engine => engine.AddCallbacks<Member>(callbacks =>
                callbacks.Before(Lifecycle.Update, change => change.Record.Email == "ann1@a.com", change => change.Halt())),
            "Provider=None");
        await SeedAsync(host, MemberStatus.Active, Many("ann", 3));
        await TrapRawAsync(host, "a.com");

        await SweepAsync(host);

        Assert.Equal(["ann0@a.com Undeliverable", "ann1@a.com Active", "ann2@a.com Undeliverable"], (await StatusesAsync(host)).Order());
        Assert.Equal([(2, 1)], (await host.AllAsync<ListCheck>()).Select(check => (check.Changed, check.Failed)));
    }

    [Theory, Databases]
    public async Task Recertify_acts_on_a_stored_complaint_and_pays_for_no_call(Provider provider)
    {
        var host = await StartAsync(provider);
        await SeedAsync(host, MemberStatus.Active, "ann@a.com");
        await SuppressRawAsync(host, "ann@a.com", SuppressionReason.Complained, null);

        Assert.Equal("unsubscribed", await RecertifyAsync(host, (await host.AllAsync<Member>())[0].Id));
        Assert.Empty(Vendor.Requests);
    }

    [Theory, Databases(true), Databases(false)]
    public async Task Recertify_revives_nobody_past_exclusivity_or_the_limit(Provider provider, bool byExclusivity)
    {
        var host = await StartAsync(provider);
        var client = await host.AddClientAsync(memberLimit: 1);
        var id = (await host.CertifyAsync(client, "ann@a.com", MemberChannel.Client)).Member.Id;
        Vendor.Reply = _ => VendorStandIn.AtData("invalid", 400);
        await RecertifyAsync(host, id);
        Vendor.Reply = VendorStandIn.ByName;
        var obstacle = byExclusivity
            ? await host.AddUncheckedAsync(await host.AddClientAsync(exclusive: true), "ann@a.com")
            : await host.AddUncheckedAsync(client, "bo@a.com");

        Assert.Equal("undeliverable", await RecertifyAsync(host, id));
        await host.SaveAsync(db => db.Remove(obstacle));
        Assert.Equal("active", await RecertifyAsync(host, id));
    }

    // With only the columns of the first format, as an app on that release writes them.
    private async Task SuppressRawAsync(TestHost host, string email, SuppressionReason reason, long? clientId)
    {
        await using var scope = host.Scope();
        await scope.Db.Database.ExecuteSqlAsync($"""
            INSERT INTO "Suppression" ("Email", "Reason", "ClientId", "CreatedAt")
            VALUES ({email}, {(int)reason}, {clientId}, {Clock.Now.UtcDateTime})
            """);
    }

    private async Task TrapRawAsync(TestHost host, string value)
    {
        await using var scope = host.Scope();
        await scope.Db.Database.ExecuteSqlAsync(
            $"""INSERT INTO "SpamTrap" ("Value", "CreatedAt") VALUES ({value}, {Clock.Now.UtcDateTime})""");
    }
}
