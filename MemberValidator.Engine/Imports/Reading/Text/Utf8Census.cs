using System.Buffers;
using System.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>Counts what a whole file has beyond ASCII: well-formed UTF-8 sequences, and stray bytes that are part of none.</summary>
internal sealed class Utf8Census
{
    public long Sequences { get; private set; }

    public long StrayBytes { get; private set; }

    public static Utf8Census Take(Stream file)
    {
        var census = new Utf8Census();
        var buffer = new byte[64 * 1024];
        file.Position = 0;
        for (int kept = 0, read = -1; read != 0;)
        {
            read = file.Read(buffer, kept, buffer.Length - kept);
            var rest = census.Count(buffer.AsSpan(0, kept + read), atEnd: read == 0);
            rest.CopyTo(buffer);
            kept = rest.Length;
        }
        return census;
    }

    /// <summary>Returns the start of a sequence that goes on in the next block.</summary>
    private ReadOnlySpan<byte> Count(ReadOnlySpan<byte> bytes, bool atEnd)
    {
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var ascii)
        {
            bytes = bytes[ascii..];
            var status = Rune.DecodeFromUtf8(bytes, out _, out var length);
            if (status == OperationStatus.NeedMoreData && !atEnd)
                return bytes;
            if (status == OperationStatus.Done)
                Sequences++;
            else
                StrayBytes += length;
            bytes = bytes[length..];
        }
        return [];
    }
}
