using MemberValidator.Engine.Tests.Verification;
using MemberValidator.Members;

namespace MemberValidator.Engine.Tests.Members.Standing;

/// <summary>Certify, given a member that is stored already.</summary>
public class StoredCertifyTests : VerifyingTests
{
    [Theory, Databases(true), Databases(false)]
    public async Task Certify_member_with_a_new_address_changes_that_member(Provider provider, bool isTracked)
    {
        var host = await StartAsync(provider);
        var client = await host.AddClientAsync(memberLimit: 1);
        var id = (await host.CertifyAsync(client, "ann@a.com", MemberChannel.Client)).Member.Id;
        await using var scope = host.Scope();
        var member = await LoadAsync(scope, id, isTracked);
        (member.Email, member.FirstName) = (" Anna@A.com", " Anna ");

        var result = await scope.Get<ICertifier>().CertifyAsync(member, MemberChannel.Client, permission: true);

        Assert.Equal(("ok", id, isTracked), (result.Outcome(), result.Member.Id, ReferenceEquals(member, result.Member)));
        var stored = Assert.Single(await host.AllAsync<Member>());
        Assert.Equal(("anna@a.com", "Anna", MemberStatus.Active), (stored.Email, stored.FirstName, stored.Status));
        Assert.Equal(2, (await host.AllAsync<Consent>()).Count);
    }

    [Theory]
    [Databases(true, "bad@a.com", "undeliverable"), Databases(false, "bad@a.com", "undeliverable")]
    [Databases(true, "bo@a.com", "taken"), Databases(true, "pending@a.com", "taken"), Databases(true, "info@a.com", "role")]
    public async Task Certify_refusal_saves_none_of_the_members_changes(Provider provider, bool isTracked, string email, string code)
    {
        var host = await StartAsync(provider);
        var client = await SeedAsync(host, MemberStatus.Active, "ann@a.com", "bo@a.com");
        await host.AddUncheckedAsync(client, "pending@a.com", MemberStatus.Pending);
        await using var scope = host.Scope();
        var member = await LoadAsync(scope, (await host.AllAsync<Member>()).Single(each => each.Email == "ann@a.com").Id, isTracked);
        (member.Email, member.FirstName) = (email, "Changed");
        member.Consents.Add(new Consent { VouchedBy = "the host" });

        var result = await scope.Get<ICertifier>().CertifyAsync(member);
        await scope.Db.SaveChangesAsync();

        Assert.Equal((code, email), (result.Outcome(), result.Member.Email));
        Assert.Equal(["ann@a.com Active", "bo@a.com Active", "pending@a.com Pending"], (await StatusesAsync(host)).Order());
        Assert.DoesNotContain(await host.AllAsync<Member>(), each => each.FirstName is not null);
        Assert.Empty(await host.AllAsync<Consent>());
    }

    [Theory]
    [InlineData(MemberStatus.Pending, "ann@a.com", "ok")]
    [InlineData(MemberStatus.Undeliverable, "ann@a.com", "undeliverable")]
    [InlineData(MemberStatus.Undeliverable, "anna@a.com", "ok")]
    [InlineData(MemberStatus.Unsubscribed, "ann@a.com", "suppressed")]
    [InlineData(MemberStatus.Unsubscribed, "anna@a.com", "suppressed")]
    public async Task Certify_activates_a_pending_or_mended_member_but_never_one_that_opted_out(
        MemberStatus status, string email, string outcome)
    {
        var host = await StartAsync(Provider.Sqlite);
        var client = await host.AddClientAsync();
        var id = (await host.AddUncheckedAsync(client, "ann@a.com", status)).Id;
        await using var scope = host.Scope();
        var member = new Member { Id = id, ClientId = client, Email = email, Consents = { new Consent { VouchedBy = "the host" } } };

        Assert.Equal(outcome, (await scope.Get<ICertifier>().CertifyAsync(member)).Outcome());

        Assert.Equal([outcome == "ok" ? $"{email} Active" : $"ann@a.com {status}"], await StatusesAsync(host));
        Assert.Equal(outcome == "ok" ? 2 : 0, (await host.AllAsync<Consent>()).Count);
    }

    [Fact]
    public async Task Certify_member_that_is_gone_or_another_clients_is_refused()
    {
        var host = await StartAsync(Provider.Sqlite);
        var (own, others) = (await host.AddClientAsync(), await host.AddUncheckedAsync(await host.AddClientAsync(), "ann@a.com"));
        await using var scope = host.Scope();
        scope.Get<MemberValidator.Validation.ICurrentActor>().ActAs(new("user", ClientId: own));

        foreach (var id in new[] { others.Id, 987654 })
        {
            var member = new Member { Id = id, ClientId = own, Email = "bo@a.com" };
            Assert.Equal("required", (await scope.Get<ICertifier>().CertifyAsync(member, permission: true)).Outcome());
        }

        Assert.Equal(["ann@a.com Active"], await StatusesAsync(host));
    }

    private static Task<Member> LoadAsync(TestScope scope, long id, bool isTracked) =>
        scope.Db.Set<Member>().AsTracking(isTracked ? QueryTrackingBehavior.TrackAll : QueryTrackingBehavior.NoTracking)
            .SingleAsync(member => member.Id == id);
}
