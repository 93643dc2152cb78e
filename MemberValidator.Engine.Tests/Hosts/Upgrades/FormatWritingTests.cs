using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.OptIn;

namespace MemberValidator.Engine.Tests.Hosts.Upgrades;

/// <summary>Fills a database as users would. <c>scripts/write-format</c> runs this to store the result.</summary>
public class FormatWritingTests
{
    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.PostgreSql)]
    public async Task The_story_that_formats_are_written_from_leaves_rows_in_every_table(Provider provider)
    {
        using var vendor = new VendorStandIn();
        await using var rig = await OptInRig.StartAsync(
            provider, new HostSetup { Settings = vendor.Settings }, "PublicUrl=https://news.example.org");
        await AddMembersAsync(rig);
        await ImportAsync(rig);
        await rig.ConfirmAsync(await rig.TokenAsync("confirmed@example.org", "Zoë"));
        await rig.SignUpAsync("pending@example.org");
        var link = (await rig.MailAsync("pending@example.org")).Link;
        await rig.SignUpAsync("unsent@example.org");
        await rig.Host.App.StopAsync(); // Writes the daily totals.

        await using var scope = rig.Host.Scope();
        var rows = StoredFormat.RowsOf(scope.Db);
        Assert.Empty(rows.Where(model => model.Value.AsArray().Count == 0).Select(model => model.Key));
        if (Environment.GetEnvironmentVariable("MEMBERVALIDATOR_WRITE_FORMAT") is { } number)
            await new StoredFormat(number, provider).WriteAsync(rig.Host.Database, new(rig.Clock.GetUtcNow(), link.AbsolutePath, rows));
    }

    private static async Task AddMembersAsync(OptInRig rig)
    {
        var (api, client) = (rig.Host.Administrator, rig.ClientId);
        var ana = await api.PostAsync(
            $"clients/{client}/members", new { email = "ana@example.org", firstName = "Ana", lastName = "O'Núñez" });
        var gone = await api.PostAsync($"clients/{client}/members", new { email = "gone@bücher.example" });
        await api.PostAsync($"members/{gone.Id}/unsubscribe");
        await api.PostAsync($"clients/{client}/members/manual-override", new { email = "info@example.org", reason = "Asked by phone" });
        await api.PostAsync("spam-traps", new { emails = new[] { "known@example.org" } });
        await rig.ReferAsync(ana.Id, "friend@example.org");
        await rig.UseAsync((IReferrals referrals) => referrals.LinkForAsync(ana.Id).AsTask());
        await rig.Host.AddAsync(
            new Exclusivity { Client = new Client { Name = "Rival", Exclusive = true, MemberLimit = 10 }, Value = "rival.example" },
            new AddressRule { Kind = AddressRuleKind.Domain, Value = "blocked.example" });
    }

    // One import is finished, and one waits with its upload.
    private static async Task ImportAsync(OptInRig rig)
    {
        await rig.Host.Administrator.UploadAsync(
            rig.ClientId, "Email,First name\nbo@example.org,Bo\nsales@example.org,Sal\nno address,Ned");
        await rig.RunAsync("imports");
        await rig.Host.Administrator.UploadAsync(rig.ClientId, "Email\ncy@example.org\nana@example.org");
    }
}
