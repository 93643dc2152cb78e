extern alias sample;

using MemberValidator.Engine.Tests.Imports;
using sample::OverridesSample.Overrides;
using Reader = sample::Member;

namespace MemberValidator.Engine.Tests.Hosts.Sample;

public class AuditTests
{
    [Theory, Databases]
    public async Task Every_channel_and_a_manual_override_are_recorded_with_who_acted(Provider provider)
    {
        await using var host = await SampleHost.StartAsync(provider);

        var referrer = await host.AddAsync("by.admin@example.org");
        await host.AddAsync("by.client@example.org", "client", firstName: "Cy");
        await host.Staff.ImportAsync(host.ClientId, "by.import@example.org");
        await host.SignUpAsync("by.signup@example.org");
        await host.Anonymous.ConfirmAsync(await host.MailAsync("by.signup@example.org"));
        await host.Staff.PostAsync(
            $"clients/{host.ClientId}/referrals", new { referrerId = referrer.Id, email = "by.referral@example.org" });
        await host.Anonymous.ConfirmAsync(await host.MailAsync("by.referral@example.org"));
        await host.Staff.PostAsync(
            $"clients/{host.ClientId}/members/manual-override", new { email = "info@example.org", reason = "Asked" });

        var emails = (await host.AllAsync<Reader>()).ToDictionary(member => member.Id, member => member.Email.Split('@')[0]);
        var entries = await host.AllAsync<AuditEntry>();
        Assert.Equal(
            [
                "Kim Create by.admin", "Kim Create by.client", "Kim Create by.import", "visitor Create by.signup",
                "visitor Update by.signup", "Kim Create by.referral", "visitor Update by.referral", "Kim Create info",
            ],
            entries.Where(entry => entry.Model == "Member").Select(entry => $"{entry.Actor} {entry.Event} {emails[entry.RecordId]}"));
        Assert.All(entries.Where(entry => entry.Event == "Update"), entry =>
            Assert.Equal("""{"Status":["Pending","Active"]}""", entry.Changes));
        Assert.Contains("""
            "Reason":[null,"Asked"]
            """, Assert.Single(entries, entry => entry.Model == "Override").Changes);
    }

    [Fact]
    public async Task History_has_old_and_new_values_and_no_timestamps_and_outlives_the_member()
    {
        await using var host = await SampleHost.StartAsync();
        var id = (await host.AddAsync("ana@example.org", firstName: "Ana")).Id;

        await ChangeAsync(host, (_, member) => (member.FirstName, member.Phone) = ("Anna", "555"));
        await ChangeAsync(host, (_, member) => member.UpdatedAt = member.UpdatedAt.AddDays(1));
        await ChangeAsync(host, (db, member) => db.Remove(member));

        var history = (await host.Staff.GetAsync($"/readers/{id}/history")).Json.AsArray();
        Assert.Equal(["system Delete", "system Update", "Kim Create"], history.Select(entry => $"{entry["actor"]} {entry["event"]}"));
        Assert.Equal("""{"FirstName":["Ana","Anna"],"Phone":[null,"555"]}""", (string)history[1]["changes"]);
        Assert.Contains("""["ana@example.org",null]""", (string)history[0]["changes"]);
        Assert.DoesNotContain("edAt", string.Concat(history.Select(entry => entry["changes"])));
        Assert.All(history, entry => Assert.NotEqual(default, (DateTimeOffset)entry["at"]));
    }

    [Theory, Databases]
    public async Task A_member_whose_audit_entry_cannot_be_stored_is_not_stored(Provider provider)
    {
        await using var host = await SampleHost.StartAsync(provider);
        await host.Database.RowsAsync("DROP TABLE \"AuditEntry\"");

        Assert.Equal(500, (await host.AddAsync("ana@example.org")).Status);
        Assert.Empty(await host.AllAsync<Reader>());
    }

    private static Task<int> ChangeAsync(SampleHost host, Action<DbContext, Reader> change) => host.InScopeAsync(async (db, _) =>
    {
        change(db, await db.Set<Reader>().SingleAsync());
        return await db.SaveChangesAsync();
    });
}
