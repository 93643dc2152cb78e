using System.Globalization;
using System.Text.Json;
using MemberValidator.Models;
using MemberValidator.Verification.Calls;

namespace MemberValidator.Verification.Vendors;

/// <summary>AtData SafeToSend, version 5.</summary>
internal sealed class AtDataVerifier(VendorClient client, CallDeadline deadline, VerifierOptions options) : IEmailVerifier
{
    private const double LongestTimeoutSeconds = 30;

    private readonly string? _key = options.AtData.ApiKey;

    public string Name => nameof(VerifierProvider.AtData);

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) => client.AskAsync(
        VendorClient.Endpoint(options.AtData.BaseUrl, "/v5/ev"),
        () => [("api_key", _key), ("email", email), ("timeout", TimeoutSeconds())],
        Read, deadline, cancellationToken);

    private string TimeoutSeconds() =>
        Math.Min(LongestTimeoutSeconds, deadline.VendorsShare.TotalSeconds).ToString("G2", CultureInfo.InvariantCulture);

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
