using System.Security.Cryptography;
using System.Text;

namespace MemberValidator.OptIn;

/// <summary>A token is 192 random bits in lower-case hex, which outlasts mail programs and hosts that lower-case their URLs.</summary>
internal static class ConfirmationTokens
{
    private const int Length = 48;

    public static string New() => RandomNumberGenerator.GetHexString(Length, lowercase: true);

    /// <summary>What is stored in the token's place, so that a copy of the database confirms nobody.</summary>
    public static string HashOf(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
