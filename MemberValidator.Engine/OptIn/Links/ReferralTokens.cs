using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

/// <summary>A member's id and an expiry, signed with HMAC-SHA256. Nothing is stored for a token.</summary>
internal static class ReferralTokens
{
    public const string KeyPurpose = "referral-links";
    private const int ClaimBytes = sizeof(long) + sizeof(uint);
    private const int TokenBytes = ClaimBytes + 16;

    public static string Sign(long memberId, DateTimeOffset expiresAt, KeyedHasher hasher)
    {
        Span<byte> token = stackalloc byte[TokenBytes];
        BinaryPrimitives.WriteInt64LittleEndian(token, memberId);
        BinaryPrimitives.WriteUInt32LittleEndian(token[sizeof(long)..], checked((uint)expiresAt.ToUnixTimeSeconds()));
        hasher.Hash(token[..ClaimBytes], token[ClaimBytes..]);
        return Convert.ToHexStringLower(token);
    }

    /// <summary>The member's id; null if the token is malformed, forged or expired.</summary>
    public static long? Read(string? text, DateTimeOffset now, byte[] key)
    {
        Span<byte> token = stackalloc byte[TokenBytes];
        if (text?.Length != 2 * TokenBytes || Convert.FromHexString(text, token, out _, out _) != OperationStatus.Done)
            return null;

        var signature = HMACSHA256.HashData(key, token[..ClaimBytes]).AsSpan(0, TokenBytes - ClaimBytes);
        return CryptographicOperations.FixedTimeEquals(signature, token[ClaimBytes..])
            && BinaryPrimitives.ReadUInt32LittleEndian(token[sizeof(long)..]) > now.ToUnixTimeSeconds()
            ? BinaryPrimitives.ReadInt64LittleEndian(token)
            : null;
    }
}
