using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using MemberValidator.Storage;

namespace MemberValidator.Feedback;

/// <summary>What a genuine reference says: the client and the member that a message went to, and a short hash of the address.</summary>
internal readonly record struct ReferenceClaim(long ClientId, long MemberId, string AddressTag);

/// <summary>
/// Makes and reads references: <c>mv-{client}-{member}-{address tag}{signature}</c>. They are short and plain enough for
/// every provider's metadata and for the local part of a return path. Not for several threads at once.
/// </summary>
internal sealed partial class References(byte[] key) : IDisposable
{
    public const string KeyPurpose = "references";
    private const int TagDigits = 12;
    private const int SignatureDigits = 20;
    private const string Pattern = "mv-([0-9]{1,19})-([0-9]{1,19})-([0-9a-f]{12})[0-9a-f]{20}";

    private readonly KeyedHasher _hasher = new(key);

    /// <summary>The first thing in the text that looks like a reference, whichever header or field carried it.</summary>
    public static string? FindIn(string? text) => Anywhere().Match(text ?? "") is { Success: true } match ? match.Value : null;

    public string Sign(long clientId, long memberId, string email)
    {
        var claim = string.Create(CultureInfo.InvariantCulture, $"mv-{clientId}-{memberId}-{TagOf(email)}");
        return claim + _hasher.HexOf(claim, SignatureDigits);
    }

    /// <summary>Null if the reference is malformed or forged.</summary>
    public ReferenceClaim? Read(string? reference)
    {
        if (Whole().Match(reference?.ToLowerInvariant() ?? "") is not { Success: true, Value: var text, Groups: var parts })
            return null;

        var expected = _hasher.HexOf(text.AsSpan(..^SignatureDigits), SignatureDigits);
        return CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(expected), Encoding.ASCII.GetBytes(text[^SignatureDigits..]))
            ? new(Id(parts[1]), Id(parts[2]), parts[3].Value)
            : null;

        static long Id(Group digits) => long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    // Addresses and references are hashed with the same key. The prefix keeps an address's hash from ever being a valid signature.
    public string TagOf(string email) => _hasher.HexOf($"to {email}", TagDigits);

    public void Dispose() => _hasher.Dispose();

    [GeneratedRegex(Pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Anywhere();

    [GeneratedRegex($@"\A{Pattern}\z")]
    private static partial Regex Whole();
}
