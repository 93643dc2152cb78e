extern alias sample;

using MemberValidator.Engine.Tests.Hosts.Sample;
using sample::OverridesSample.Overrides;

namespace MemberValidator.Engine.Tests.People;

public class SampleErasureTests
{
    [Theory, Databases]
    public async Task The_sample_clears_the_erased_persons_values_from_its_audit_log(Provider provider)
    {
        await using var host = await SampleHost.StartAsync(provider);
        await host.AddAsync("bo@example.org");
        var added = await host.Staff.PostAsync(
            $"clients/{host.ClientId}/members/manual-override", new { email = "zoe@example.org", firstName = "Zoe", reason = "Zoe asked" });
        await host.Staff.PostAsync($"members/{added.Id}/unsubscribe");
        Assert.Contains(await host.AllAsync<AuditEntry>(), entry => entry.Changes.Contains("zoe@example.org"));
        Assert.Contains("Zoe asked", (await host.Staff.PostAsync("people/export", new { email = "zoe@example.org" })).Text);

        Assert.Equal(204, (await host.Staff.PostAsync("people/erase", new { email = "zoe@example.org" })).Status);

        var entries = await host.AllAsync<AuditEntry>();
        Assert.DoesNotContain(entries, entry => entry.Changes.Contains("zoe", StringComparison.OrdinalIgnoreCase));
        Assert.Contains(entries, entry => entry.Changes.Contains("bo@example.org"));
        Assert.Contains(entries, entry => (entry.Model, entry.RecordId, entry.Event, entry.Actor) == ("Member", added.Id, "Erase", "Kim"));
    }
}
