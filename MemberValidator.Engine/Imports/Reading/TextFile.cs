using System.Text;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Reading;

/// <summary>Opens CSV, TSV and plain lists.</summary>
internal static partial class TextFile
{
    private const int SampleLength = 128 * 1024;

    public static Table Open(Stream file, ReadingContext context)
    {
        var encoding = TextEncodings.Choose(file, context);
        var sample = ReadSample(Read(file, encoding, 0));
        FileFormats.RequirePlainText(sample[..Math.Min(sample.Length, 4096)]);

        // Excel hides its sep= line, so rows are numbered from the line after it.
        var preamble = Preamble().Match(sample);
        sample = sample[preamble.Length..];
        TextReader Text() => Read(file, encoding, preamble.Length);

        char? delimiter = context.Choices.Delimiter is { } given ? Delimiters.Named(given)
            : preamble.Groups["delimiter"] is { Success: true } hint ? Delimiters.Named(hint.Value)
            : null;
        if (AddressList.Recognize(sample, context) is { } list)
            return new Table(new FileDialect("list") { Encoding = encoding.WebName }, list.Read(Text, context));

        delimiter ??= Delimiters.Detect(sample);
        var dialect = new FileDialect("csv") { Encoding = encoding.WebName, Delimiter = Delimiters.NameOf(delimiter.Value) };
        return new Table(dialect, DelimitedRows.Read(Text, delimiter.Value, context));
    }

    public static TextReader Read(Stream file, Encoding encoding, int skip)
    {
        file.Position = 0;
        var reader = new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false, 64 * 1024, leaveOpen: true);
        reader.ReadBlock(new char[skip]);
        return reader;
    }

    private static string ReadSample(TextReader reader)
    {
        using (reader)
        {
            var buffer = new char[SampleLength];
            return new string(buffer, 0, reader.ReadBlock(buffer));
        }
    }

    [GeneratedRegex("""^\uFEFF*(?:"?sep=(?<delimiter>[^\r\n"\w])"?[,;\t ]*(?:\r\n|\r|\n|$))?""", RegexOptions.IgnoreCase)]
    private static partial Regex Preamble();
}
