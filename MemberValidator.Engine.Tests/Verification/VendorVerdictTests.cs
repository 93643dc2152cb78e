using MemberValidator.Engine.Tests.Verification.StandIns;
using MemberValidator.Models;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Verification;

public sealed class VendorVerdictTests : IDisposable
{
    private readonly VendorStandIn _vendor = new();

    public void Dispose() => _vendor.Dispose();

    [Theory]
    [InlineData("safe_to_send", "safetosend", Verdict.Deliverable, 50)]
    [InlineData("safe_to_send", "valid", Verdict.Risky, 10, 20, 45, 55)]
    [InlineData("safe_to_send", "catchall", Verdict.Risky, 45)]
    [InlineData("safe_to_send", "invalid", Verdict.Undeliverable, 100, 110, 115, 120, 125, 130, 140, 145, 150, 155, 200, 210, 215)]
    [InlineData("safe_to_send", "invalid", Verdict.Undeliverable, 310, 325, 400, 420, 255, 500, 505, 510, 520)]
    [InlineData("safe_to_send", "invalid", Verdict.Unknown, 410)]
    [InlineData("safe_to_send", "trap", Verdict.SpamTrap, 525, 530, 535, 540)]
    [InlineData("safe_to_send", "unknown", Verdict.Unknown, 5, 999)]
    [InlineData("safe_to_send", "corrected", Verdict.Unknown, 50)]
    [InlineData("safe_to_send", "risky", Verdict.Unknown, 525)]
    [InlineData("email_validation", "valid", Verdict.Deliverable, 50)]
    [InlineData("email_validation", "unverifiable", Verdict.Risky, 45)]
    [InlineData("email_validation", "risky", Verdict.SpamTrap, 525)]
    [InlineData("email_validation", "invalid", Verdict.Undeliverable, 150, 400)]
    [InlineData("email_validation", "invalid", Verdict.Unknown, 410)]
    [InlineData("email_validation", "unknown", Verdict.Risky, 10, 20)]
    [InlineData("email_validation", "unknown", Verdict.Unknown, 5, 999)]
    public async Task AtData_status_gives_verdict_and_raw_code(string envelope, string status, Verdict verdict, params int[] codes)
    {
        using var rig = new VerifierRig(_vendor.Settings);
        foreach (var code in codes)
        {
            _vendor.Reply = _ => VendorStandIn.Json(new Dictionary<string, object> { [envelope] = new { status, status_code = code } });

            var answer = await rig.AskAsync($"ann{code}@a.com");

            Assert.Equal(verdict, answer.Verdict);
            Assert.EndsWith($"{status}/{code}", answer.RawCode);
        }
    }

    [Theory]
    [InlineData("V", Verdict.Deliverable, "VS")]
    [InlineData("V", Verdict.Risky, "V CO CE ZZ ")]
    [InlineData("E", Verdict.Undeliverable, "A1 A2 A3 A4 C1 CC DT LN ML P2 P3 P4 P5 ZZ")]
    [InlineData("W", Verdict.Undeliverable, "B DC XH XB XC XL XW MR ZZ")]
    [InlineData("W", Verdict.SpamTrap, "XP XF XE XD")]
    [InlineData("W", Verdict.Risky, "XR")]
    [InlineData("D", Verdict.Unknown, "DP")]
    [InlineData("Q", Verdict.Unknown, "VS")]
    public async Task FreshAddress_finding_gives_verdict_and_raw_code(string finding, Verdict verdict, string codes)
    {
        using var rig = new VerifierRig(_vendor.Settings.With("Provider=FreshAddress"));
        foreach (var code in codes.Split(' '))
        {
            _vendor.Reply = _ => FreshAddress(finding, code);

            var answer = await rig.AskAsync($"ann{_vendor.Requests.Count}@a.com");

            Assert.Equal(verdict, answer.Verdict);
            Assert.EndsWith($"{finding}/{code}", answer.RawCode);
            Assert.Null(answer.Suggestion);
        }
    }

    [Fact]
    public async Task FreshAddress_error_field_outweighs_the_finding()
    {
        _vendor.Reply = _ => FreshAddress("W", "B", error: "Service fault");
        using var rig = new VerifierRig(_vendor.Settings.With("Provider=FreshAddress"));

        Assert.Equal(new VerifierAnswer(Verdict.Unknown, "outage:vendor_error"), await rig.AskAsync());
    }

    [Theory]
    [InlineData("AtData", "Ann@B.com", "ann@b.com")]
    [InlineData("FreshAddress", "Ann@B.com", "ann@b.com")]
    [InlineData("AtData", "ann@a.com", null)]
    [InlineData("AtData", "<script>alert(1)</script>", null)]
    [InlineData("FreshAddress", "ann@b.com\r\nBcc: eve@c.com", null)]
    public async Task Correction_is_the_suggestion_only_if_it_is_another_address(string provider, string correction, string? suggestion)
    {
        _vendor.Reply = _ => provider == "AtData" ? VendorStandIn.AtData("invalid", 200, correction) : FreshAddress("V", "V", correction);
        using var rig = new VerifierRig(_vendor.Settings.With($"Provider={provider}"));

        Assert.Equal(suggestion, (await rig.AskAsync()).Suggestion);
    }

    [Theory]
    [InlineData("AtData", "", "/v5/ev?api_key={0}&email={1}&timeout=30")]
    [InlineData("AtData", "/v5/ev/", "/v5/ev?api_key={0}&email={1}&timeout=30")]
    [InlineData("AtData", "/proxy", "/proxy/v5/ev?api_key={0}&email={1}&timeout=30")]
    [InlineData("FreshAddress", "/", "/v7.2?service=react&company=1234&contract={0}&email={1}&format=json")]
    [InlineData("FreshAddress", "/v7", "/v7?service=react&company=1234&contract={0}&email={1}&format=json")]
    public async Task Request_has_the_published_form(string provider, string path, string target)
    {
        using var rig = new VerifierRig(_vendor.Settings.With($"Provider={provider}", $"{provider}:BaseUrl={_vendor.Url}{path}"));

        await rig.AskAsync("a+b&c=#%41@a.com");

        var request = Assert.Single(_vendor.Requests);
        Assert.Equal(target.Replace("{0}", VendorStandIn.Key).Replace("{1}", "a%2Bb%26c%3D%23%2541%40a.com"), request.Target);
        Assert.Contains("Accept: application/json", request.Head);
    }

    private static string FreshAddress(string finding, string code, string suggestion = "", string error = "") => VendorStandIn.Json(
        new { FINDING = finding, COMMENT_CODE = code, SUGG_EMAIL = suggestion, ERROR_RESPONSE = "Check your address.", ERROR = error });
}
