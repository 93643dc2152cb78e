using System.Buffers;
using System.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>Counts what a whole file has beyond ASCII: well-formed UTF-8 sequences, and stray bytes that are part of none.</summary>
internal sealed class Utf8Census
{
    // Western words seldom have this many accented letters in a row; Cyrillic, Greek and East Asian words nearly always do.
    private const int LongRun = 4;

    private long _run;
    private long _bytesInLongRuns;

    public long Sequences { get; private set; }

    public long StrayBytes { get; private set; }

    public bool IsAnotherScript => _bytesInLongRuns * 2 > StrayBytes;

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
            if (ascii > 0)
                _run = 0;
            bytes = bytes[ascii..];
            var status = Rune.DecodeFromUtf8(bytes, out _, out var length);
            if (status == OperationStatus.NeedMoreData && !atEnd)
                return bytes;
            if (status == OperationStatus.Done)
                Sequences++;
            else
                CountStray(length);
            bytes = bytes[length..];
        }
        return [];
    }

    private void CountStray(int length)
    {
        StrayBytes += length;
        _run += length;
        if (_run >= LongRun)
            _bytesInLongRuns += _run - length < LongRun ? _run : length;
    }
}
