using System.Security.Cryptography;
using System.Text;
using CsCheck;
using MemberValidator.Engine.Tests.Addresses;
using MemberValidator.Feedback;
using MemberValidator.OptIn;
using MemberValidator.Sending;
using MemberValidator.Storage;

namespace MemberValidator.Engine.Tests.Sending;

public class LinkPropertyTests
{
    private static readonly byte[] Key = SHA256.HashData("one"u8);
    private static readonly byte[] OtherKey = SHA256.HashData("two"u8);

    private static readonly List<Subscription> Subscriptions = Seeded.Draw(
        Gen.Select(
            Gen.Long[1, long.MaxValue], Gen.Long[1, long.MaxValue], Gen.String[Gen.Char["abz09+.' ñ用"], 1, 240],
            (client, member, local) => new Subscription(client, member, $"{local}@example.org")),
        150);

    [Fact]
    public void A_token_opens_in_any_case_under_its_own_key_and_hides_the_address()
    {
        using UnsubscribeTokens tokens = new(Key), others = new(OtherKey);
        Assert.All(Subscriptions, each =>
        {
            var token = tokens.Seal(each.ClientId, each.MemberId, each.Email);
            Assert.Equal((each, each, null), (tokens.Open(token), tokens.Open(token.ToUpperInvariant()), others.Open(token)));
            Assert.DoesNotContain("example", Encoding.Latin1.GetString(Convert.FromHexString(token)));
        });
    }

    [Fact]
    public void A_reference_reads_under_its_own_key_is_found_in_text_and_fits_every_providers_metadata()
    {
        using References references = new(Key), others = new(OtherKey);
        Assert.All(Subscriptions, each =>
        {
            var reference = references.Sign(each.ClientId, each.MemberId, each.Email);
            Assert.Equal(
                new ReferenceClaim(each.ClientId, each.MemberId, references.TagOf(each.Email)),
                references.Read(References.FindIn($"To: bounces+{reference.ToUpperInvariant()}@example.org")));
            Assert.Null(others.Read(reference));
            Assert.Matches("^[a-z0-9-]{1,80}$", reference);
        });
    }

    [Fact]
    public void No_change_of_one_character_and_no_cut_leaves_either_valid()
    {
        using var tokens = new UnsubscribeTokens(Key);
        using var references = new References(Key);
        foreach (var (client, member, email) in Subscriptions.Take(10))
        {
            Assert.All(Damaged(tokens.Seal(client, member, email)), text => Assert.Null(tokens.Open(text)));
            Assert.All(Damaged(references.Sign(client, member, email)), text => Assert.Null(references.Read(text)));
        }

        Assert.All(Seeded.Draw(Gen.String, 500), text => Assert.Equal((null, null), (tokens.Open(text), references.Read(text))));
    }

    [Fact]
    public void A_referral_token_is_still_made_as_the_first_release_made_it()
    {
        var claim = Convert.FromHexString("0700000000000000" + "00000070");
        using var hasher = new KeyedHasher(Key);

        Assert.Equal(
            Convert.ToHexStringLower([.. claim, .. HMACSHA256.HashData(Key, claim)[..16]]),
            ReferralTokens.Sign(7, DateTimeOffset.FromUnixTimeSeconds(0x7000_0000), hasher));
    }

    private static IEnumerable<string> Damaged(string text) => Enumerable.Range(0, text.Length)
        .SelectMany(at => new[] { text[..at], text.Remove(at, 1).Insert(at, text[at] == '1' ? "2" : "1") }).Append($"{text}00");
}
