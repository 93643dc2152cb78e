using System.Globalization;
using System.Text.Json;
using MemberValidator.Models;

namespace MemberValidator.Verification.Vendors;

/// <summary>AtData SafeToSend, version 5.</summary>
internal sealed class AtDataVerifier(VendorClient client, VerifierOptions options) : IEmailVerifier
{
    private readonly string? _key = options.AtData.ApiKey;

    // The vendor must give up before we do, or its answer would be paid for and lost.
    private readonly string _patience = Math.Min(30, options.Timeout.TotalSeconds * 0.8).ToString("0.###", CultureInfo.InvariantCulture);

    public string Name => nameof(VerifierProvider.AtData);

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) => client.AskAsync(
        VendorClient.Endpoint(options.AtData.BaseUrl, "/v5/ev"),
        [("api_key", _key), ("email", email), ("timeout", _patience)],
        Read, cancellationToken);

    private VerifierAnswer Read(JsonElement reply)
    {
        var isCurrent = reply.Field("safe_to_send").ValueKind == JsonValueKind.Object;
        var result = reply.Field(isCurrent ? "safe_to_send" : "email_validation");
        var status = result.Field("status").Code(_key).ToLowerInvariant();
        var code = result.Field("status_code").Code(_key);
        if (status.Length == 0)
            return Outage.Unreadable;
        if (code == "999")
            return Outage.Of($"{status}/{code}");

        // A full mailbox is a passing state, though the vendor calls it invalid.
        var verdict = code == "410" ? Verdict.Unknown : isCurrent ? Current(status) : Older(status, code);
        return new(verdict, $"{status}/{code}", result.Field("email_corrections").Text().OrNull());
    }

    private static Verdict Current(string status) => status switch
    {
        "safetosend" => Verdict.Deliverable,
        "valid" or "catchall" => Verdict.Risky,
        "invalid" => Verdict.Undeliverable,
        "trap" => Verdict.SpamTrap,
        _ => Verdict.Unknown,
    };

    // Some keys get an older envelope, in which the same words mean other things.
    private static Verdict Older(string status, string code) => status switch
    {
        "valid" => Verdict.Deliverable,
        "unverifiable" => Verdict.Risky,
        "unknown" when code is "10" or "20" => Verdict.Risky,
        "invalid" => Verdict.Undeliverable,
        "risky" => Verdict.SpamTrap,
        _ => Verdict.Unknown,
    };
}
