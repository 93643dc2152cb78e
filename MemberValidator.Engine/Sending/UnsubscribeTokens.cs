using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MemberValidator.Storage;

namespace MemberValidator.Sending;

/// <summary>The list and the address that a link unsubscribes, and the member that it was made for.</summary>
internal sealed record Subscription(long ClientId, long MemberId, string Email);

/// <summary>
/// Seals a subscription with AES-GCM. The link must carry the address, so that it still works once the member is deleted, and
/// must not show it to logs and proxies. Nothing is stored for a token. Not for several threads at once.
/// </summary>
internal sealed class UnsubscribeTokens(byte[] key) : IDisposable
{
    public const string KeyPurpose = "unsubscribe-links";
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int HeadBytes = NonceBytes + TagBytes;
    private const int MaxDigits = 4096;

    private readonly AesGcm _cipher = new(HMACSHA256.HashData(key, "cipher"u8), TagBytes);
    private readonly KeyedHasher _nonces = new(HMACSHA256.HashData(key, "nonces"u8));

    /// <summary>Lower-case hex, which outlasts mail programs and hosts that lower-case their URLs.</summary>
    public string Seal(long clientId, long memberId, string email)
    {
        var claim = Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{clientId} {memberId} {email}"));
        var token = new byte[HeadBytes + claim.Length].AsSpan();

        // The nonce is a keyed hash of the content, so a member gets the same link in every newsletter and different content never shares
        // a nonce.
        _nonces.Hash(claim, token[..NonceBytes]);
        _cipher.Encrypt(token[..NonceBytes], claim, token[HeadBytes..], token[NonceBytes..HeadBytes]);
        return Convert.ToHexStringLower(token);
    }

    /// <summary>Null if the token is malformed or forged.</summary>
    public Subscription? Open(string? text)
    {
        if (text is not { Length: > 2 * HeadBytes and <= MaxDigits })
            return null;

        var token = new byte[text.Length / 2].AsSpan();
        if (text.Length % 2 != 0 || Convert.FromHexString(text, token, out _, out _) != OperationStatus.Done)
            return null;

        var claim = new byte[token.Length - HeadBytes];
        try
        {
            _cipher.Decrypt(token[..NonceBytes], token[HeadBytes..], token[NonceBytes..HeadBytes], claim);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }

        var parts = Encoding.UTF8.GetString(claim).Split(' ', 3);
        return new(long.Parse(parts[0], CultureInfo.InvariantCulture), long.Parse(parts[1], CultureInfo.InvariantCulture), parts[2]);
    }

    public void Dispose()
    {
        _cipher.Dispose();
        _nonces.Dispose();
    }
}
