using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class DisclosureTests
{
    private static readonly string[] Holdings =
        ["active", "pending", "unsubscribed", "undeliverable", "suppressed", "reserved", "exclusive", "trap", "blocked", "hostsecret"];

    [Theory]
    [Databases("ana@{0}.example.org", "Ana", "202")]
    [Databases("info@{0}.example.org", "Ana", "email: role")]
    [InlineData(Provider.Sqlite, "ana@{0}.mailinator.com", "Ana", "email: disposable")]
    [InlineData(Provider.Sqlite, "bad@{0}.example.org", "Ana", "email: undeliverable")]
    [InlineData(Provider.Sqlite, "trap@{0}.example.org", "Ana", "202")]
    [InlineData(Provider.Sqlite, "host@{0}.example.org", "Ana", "email: invalid")]
    [InlineData(Provider.Sqlite, "ana@{0}.example.org", "A\nna", "firstName: invalid")]
    [InlineData(Provider.Sqlite, "info@{0}.example.org", "A\nna", "email: role, firstName: invalid")]
    public async Task Answer_whatever_is_held_on_the_address_is_a_strangers(Provider provider, string pattern, string name, string outcome)
    {
        using var vendor = new VendorStandIn();
        await using var rig = await StartAsync(provider, WithHostRules(vendor), "OptIn:ReferralsPerDay=100");
        var (referrerId, full) = (await rig.StoreAsync("referrer@example.org"), await rig.Host.AddClientAsync(memberLimit: 1));
        await rig.StoreAsync("only@example.org", clientId: full);

        // Each route has addresses of its own, so that no route finds a verdict that another has stored.
        foreach (var route in (string[])["signups/pre-flight", "signups", "referrals"])
        {
            var stranger = await AskAsync(route, "stranger", rig.ClientId);
            if (route != "signups/pre-flight")
                Assert.Equal(outcome, stranger.Outcome);
            foreach (var holding in Holdings)
            {
                await HoldAsync(rig, holding, AddressOf(route, holding));
                Assert.Equal((route, holding, stranger), (route, holding, await AskAsync(route, holding, rig.ClientId)));
            }

            if (route != "referrals")
                Assert.Equal(stranger, await AskAsync(route, "full", full));
        }

        string[] mailed = ["stranger7", "pending7", "unsubscribed7", "undeliverable7", "stranger9"];
        var isMailable = outcome == "202" && pattern is ['a', 'n', 'a', ..];
        Assert.Equal(isMailable ? mailed.Select(label => pattern.Replace("{0}", label)) : [], await rig.RecipientsAsync());

        string AddressOf(string route, string holding) => pattern.Replace("{0}", $"{holding}{route.Length}");

        async Task<ApiReply> AskAsync(string route, string holding, long clientId)
        {
            var (email, caller) = (AddressOf(route, holding), route == "referrals" ? rig.Host.Administrator : rig.Host.Anonymous);
            var reply = await caller.PostAsync($"clients/{clientId}/{route}", new { email, firstName = name, referrerId });
            return reply with { Text = reply.Text.Replace(email, "") };
        }
    }

    [Fact]
    public async Task SignUp_of_an_undeliverable_member_asks_afresh_and_falls_back_on_the_stored_verdict()
    {
        const string Email = "bad@example.org";
        using var vendor = new VendorStandIn();
        await using var rig = await StartAsync(setup: WithHostRules(vendor));
        var asAStranger = await rig.SignUpAsync(Email);
        await rig.StoreAsync(Email, MemberStatus.Undeliverable);

        vendor.Reply = _ => VendorStandIn.AtData("unknown", 20);
        Assert.Equal(asAStranger, await rig.SignUpAsync(Email));
        vendor.Reply = _ => VendorStandIn.AtData("safetosend", 50);
        await rig.ConfirmAsync(await rig.TokenAsync(Email));

        Assert.Equal(MemberStatus.Active, (await rig.MemberAsync(Email)).Status);
        Assert.Equal([Email, Email, Email], vendor.Emails);
    }

    private static HostSetup WithHostRules(VendorStandIn vendor) => new()
    {
        Settings = vendor.Settings,
        Engine = engine => engine.AddRules<Member>(rules =>
        {
            Refuse("secret", "competitor", email => email.Contains("hostsecret"));
            Refuse("open", "invalid", email => email.Contains("host@"));

            void Refuse(string name, string code, Func<string, bool> applies) => rules
                .Validate(name, member => member.Email, (_, context) => context.Fail(code))
                .If(member => applies(member.Email)).IfNoErrorYet().On("signup", "referral");
        }),
    };

    private static async Task HoldAsync(OptInRig rig, string holding, string email) => await (holding switch
    {
        "suppressed" => rig.Host.AddAsync(new Suppression { Email = email, Reason = SuppressionReason.Complained }),
        "reserved" => rig.Host.AddAsync(new Exclusivity { Value = email, ClientId = await rig.Host.AddClientAsync() }),
        "exclusive" => rig.StoreAsync(email, clientId: await rig.Host.AddClientAsync(exclusive: true)),
        "trap" => rig.Host.AddAsync(new SpamTrap { Value = email }),
        "blocked" => rig.Host.AddAsync(new AddressRule { Value = email.Split('@')[1] }),
        "hostsecret" => Task.CompletedTask,
        _ => rig.StoreAsync(email, Enum.Parse<MemberStatus>(holding, ignoreCase: true)),
    });
}
