using System.Globalization;
using System.Text.Json;
using MemberValidator.Models;
using MemberValidator.Verification.Calls;

namespace MemberValidator.Verification.Vendors;

/// <summary>FreshAddress REACT, version 7.</summary>
internal sealed class FreshAddressVerifier(VendorClient client, CallDeadline deadline, VerifierOptions options) : IEmailVerifier
{
    private const int DefaultMailboxCheckMilliseconds = 1200;

    private readonly VerifierOptions.FreshAddressOptions _account = options.FreshAddress;

    public string Name => nameof(VerifierProvider.FreshAddress);

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) => client.AskAsync(
        VendorClient.Endpoint(_account.BaseUrl, "/v7.2", "/v7"),
        () =>
        [
            ("service", "react"), ("company", _account.Company), ("contract", _account.Contract), ("email", email), ("format", "json"),
            ("rtc_timeout", ShortenedMailboxCheck()),
        ],
        Read, deadline, cancellationToken);

    private string? ShortenedMailboxCheck()
    {
        var share = (int)deadline.VendorsShare.TotalMilliseconds;
        return share < DefaultMailboxCheckMilliseconds ? share.ToString(CultureInfo.InvariantCulture) : null;
    }

    private VerifierAnswer Read(JsonElement reply)
    {
        // ERROR_RESPONSE, by contrast, is text for the subscriber and comes with ordinary refusals.
        if (reply.Field("ERROR").Text().Length > 0)
            return Outage.Of("vendor_error");

        var finding = Code(reply, "FINDING");
        var comment = Code(reply, "COMMENT_CODE");
        if (finding is not ("V" or "W" or "E" or "D"))
            return finding.Length == 0 ? Outage.Unreadable : Outage.Of($"{finding}/{comment}");

        var verdict = (finding, comment) switch
        {
            ("V", "VS") => Verdict.Deliverable,
            ("V", _) => Verdict.Risky,

            // A role account is for the engine's own role rule to decide.
            ("W", "XR") => Verdict.Risky,
            ("W", "XP" or "XF" or "XE" or "XD") => Verdict.SpamTrap,
            ("W" or "E", _) => Verdict.Undeliverable,
            _ => Verdict.Unknown,
        };
        return new(verdict, $"{finding}/{comment}", reply.Field("SUGG_EMAIL").Text().OrNull());
    }

    private string Code(JsonElement reply, string field) => reply.Field(field).Code(_account.Company, _account.Contract).ToUpperInvariant();
}
