using System.Text;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Reading;

/// <summary>Finds the encoding of a text file from its byte order mark or, failing that, from all of its bytes.</summary>
internal static partial class TextEncodings
{
    public static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly Encoding Mixed = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    // UTF-32's mark begins with UTF-16's, so it is tried first.
    private static readonly Encoding[] Wide = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static Encoding Choose(Stream file, ReadingContext context)
    {
        var start = FileFormats.ReadStart(file, 4096);
        if (Wide.FirstOrDefault(encoding => start.AsSpan().StartsWith(encoding.Preamble)) is { } marked)
            return marked;
        var markedUtf8 = start.AsSpan().StartsWith(Encoding.UTF8.Preamble);
        if (!markedUtf8 && context.Choices.Encoding is { } name && Named(name) is { CodePage: not 65001 } given)
            return given;
        if (UnmarkedUtf16(start) is { } utf16)
            return utf16;

        FileFormats.RequirePlainText(Encoding.Latin1.GetString(start));
        var census = Utf8Census.Take(file);
        if (census.StrayBytes == 0)
            return Encoding.UTF8;
        if (!markedUtf8 && context.Choices.Encoding is null && census.Sequences < census.StrayBytes * 2)
        {
            if (Declared(start) is { } declared)
                return declared;
            LegacyEncodings.RequireWestern(file, context);
        }

        var isMixed = markedUtf8 || context.Choices.Encoding is not null || census.Sequences > 0;
        context.Warn(isMixed ? "mixed_encoding" : "guessed_encoding");
        return isMixed ? Mixed : Windows1252;
    }

    public static Encoding Named(string name)
    {
        try
        {
            name = name.Trim();
            return CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new UnreadableFileException("no_such_encoding", name);
        }
    }

    // HTML, XML and vCard files may name their code page.
    private static Encoding? Declared(byte[] start) => Declaration().Match(Encoding.Latin1.GetString(start)) is { Success: true } match
        ? CodePagesEncodingProvider.Instance.GetEncoding(match.Groups["name"].Value)
        : null;

    [GeneratedRegex("""^\s*(?:<|begin:vcard).*?(?:charset|encoding)=["']?(?<name>[\w-]+)""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    // Addresses are ASCII, so in UTF-16 a good share of every other byte is zero.
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        int even = 0, odd = 0;
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            even += start[i] == 0 ? 1 : 0;
            odd += start[i + 1] == 0 ? 1 : 0;
        }
        if (Math.Max(even, odd) * 6 < start.Length || Math.Min(even, odd) * 4 >= Math.Max(even, odd))
            return null;
        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
