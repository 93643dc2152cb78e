extern alias sample;

using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Members;
using sample::OverridesSample.Overrides;
using Reader = sample::Member;

namespace MemberValidator.Engine.Tests.Hosts.Sample;

public class ModelTests
{
    [Theory, Databases]
    public async Task A_member_keeps_its_phone_and_its_relationships_are_deleted_with_it(Provider provider)
    {
        await using var host = await SampleHost.StartAsync(provider);

        await host.Staff.PostAsync(
            "/readers", new { host.ClientId, email = "Ana@example.org", phone = "555 0100", note = " Met at the fair " });
        var import = await host.Staff.ImportAsync(
            host.ClientId, $"Email,Mobile,Interests\nbo@x.org,555 0101,Golf / Opera\ncy@x.org,{new string('5', 31)},");

        Assert.Equal("3:too_long", await host.Staff.RefusedAsync(import));
        Assert.Equal(["555 0100", "555 0101"], (await host.AllAsync<Reader>()).Select(member => member.Phone));
        Assert.Equal("Met at the fair", Assert.Single(await host.AllAsync<Note>()).Text);
        Assert.Equal(["Golf", "Opera"], (await host.AllAsync<Interest>()).Select(interest => interest.Topic));

        await host.InScopeAsync((db, _) =>
        {
            db.RemoveRange(db.Set<Reader>());
            return db.SaveChangesAsync();
        });
        Assert.Empty(await host.AllAsync<Note>());
        Assert.Empty(await host.AllAsync<Interest>());
    }

    [Fact]
    public async Task Create_with_an_invalid_note_refuses_the_member()
    {
        await using var host = await SampleHost.StartAsync();

        var reply = await host.Staff.PostAsync("/readers", new { host.ClientId, email = "ana@example.org", note = new string('n', 2001) });

        Assert.Equal(422, reply.Status);
        Assert.Contains("Notes", reply.Text);
        Assert.Empty(await host.AllAsync<Reader>());
        Assert.Equal(401, (await host.Anonymous.PostAsync("/readers", new { host.ClientId, email = "ana@example.org" })).Status);
    }

    [Fact]
    public async Task AtRisk_finds_doubtful_and_overridden_members()
    {
        using var vendor = new VendorStandIn();
        await using var host = await SampleHost.StartAsync(settings: vendor.Settings);
        await host.AddAsync("safe@example.org");
        await host.AddAsync("maybe@example.org");
        await host.Staff.PostAsync($"members/{(await host.AddAsync("maybe.gone@example.org")).Id}/unsubscribe");
        await host.Staff.PostAsync(
            $"clients/{host.ClientId}/members/manual-override", new { email = "info@example.org", reason = "Asked" });

        var atRisk = (await host.Staff.GetAsync("/readers/at-risk")).Json.AsArray();

        Assert.Equal(["maybe@example.org", "info@example.org"], atRisk.Select(reader => (string)reader["email"]));
    }

    // The rival writes after the facts are loaded and before the write, so the first attempt always loses.
    [Theory]
    [Databases("nothing", "ok")]
    [Databases("the address", "ok")]
    [Databases("a pending member", "ok")]
    [Databases("an active member", "taken")]
    public async Task Certify_of_a_tracked_member_keeps_its_notes_whatever_a_rival_writes(
        Provider provider, string rivalWrites, string outcome)
    {
        Func<Task> rival = null;
        await using var host = await SampleHost.StartAsync(provider, engine: engine =>
            engine.AddRules<Reader>(rules =>
                rules.Validate("rival", (_, _) => Interlocked.Exchange(ref rival, null)?.Invoke() ?? Task.CompletedTask)));
        rival = () => host.InScopeAsync((db, _) =>
        {
            var status = rivalWrites == "a pending member" ? MemberStatus.Pending : MemberStatus.Active;
            if (rivalWrites == "the address")
                db.Add(new sample::EmailAddress { Address = "ana@example.org" });
            else if (rivalWrites != "nothing")
                db.Add(new Reader { ClientId = host.ClientId, Email = "ana@example.org", Status = status });
            return db.SaveChangesAsync();
        });

        await host.InScopeAsync(async (db, services) =>
        {
            var member = new Reader { ClientId = host.ClientId, Email = "ana@example.org", Phone = "555" };
            member.AddNote("First");
            db.Add(member).Entity.AddNote("Second");
            var certifier = services.GetRequiredService<ICertifier>();

            Assert.Equal(outcome, (await certifier.CertifyAsync(member)).Outcome());
            Assert.Equal(0, await db.SaveChangesAsync());
            if (outcome != "ok")
            {
                member.Email = "ana.ruiz@example.org";
                Assert.Equal("ok", (await certifier.CertifyAsync(member)).Outcome());
            }

            return member;
        });

        var stored = Assert.Single(await host.AllAsync<Reader>(), member => member.Phone == "555");
        Assert.Equal([(stored.Id, "First"), (stored.Id, "Second")], (await host.AllAsync<Note>()).Select(note => (note.MemberId, note.Text))
            .Order());
        Assert.Equal(stored.Id, Assert.Single(await host.AllAsync<sample::Consent>()).MemberId);
    }
}
