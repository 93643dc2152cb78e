using System.Security.Cryptography;
using System.Text;

namespace MemberValidator.Storage;

/// <summary>HMAC-SHA256 under one key, which is set up once: that is most of the cost of a short text. Not for several threads.</summary>
internal sealed class KeyedHasher(byte[] key) : IDisposable
{
    private const int MaxStackBytes = 512;

    private readonly IncrementalHash _hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);

    /// <summary>The texts by their hashes, to look the hashes up and know which text each found row is about.</summary>
    public static Dictionary<string, string> ByHash(IEnumerable<string> texts, byte[] key)
    {
        using var hasher = new KeyedHasher(key);
        return texts.Distinct().ToDictionary(text => hasher.HexOf(text));
    }

    /// <summary>Fills <paramref name="hash"/> with as much of the hash as it holds, up to 32 bytes.</summary>
    public void Hash(ReadOnlySpan<byte> data, Span<byte> hash)
    {
        Span<byte> whole = stackalloc byte[HMACSHA256.HashSizeInBytes];
        _hmac.AppendData(data);
        _hmac.GetHashAndReset(whole);
        whole[..hash.Length].CopyTo(hash);
    }

    /// <summary>The start of the text's hash, in lower-case hex.</summary>
    public string HexOf(ReadOnlySpan<char> text, int digits = 32)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        var bytes = size <= MaxStackBytes ? stackalloc byte[size] : new byte[size];
        Span<byte> hash = stackalloc byte[digits / 2];
        Encoding.UTF8.GetBytes(text, bytes);
        Hash(bytes, hash);
        return Convert.ToHexStringLower(hash);
    }

    public void Dispose() => _hmac.Dispose();
}
