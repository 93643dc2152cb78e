using System.Text;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Reading;

/// <summary>A file of text whose encoding is settled.</summary>
internal sealed partial class TextFile
{
    private const int SampleLength = 128 * 1024;

    private readonly Stream _file;
    private readonly Encoding _encoding;
    private readonly ReadingContext _context;
    private readonly Match _preamble = Match.Empty;

    private TextFile(Stream file, Encoding encoding, ReadingContext context)
    {
        (_file, _encoding, _context) = (file, encoding, context);
        using var reader = Read();
        var buffer = new char[Math.Min(SampleLength, file.Length)];
        var start = new string(buffer, 0, reader.ReadBlock(buffer));
        FileFormats.RequirePlainText(start[..Math.Min(start.Length, 4096)]);

        // Excel hides its sep= line, so rows are numbered from the line after it.
        _preamble = Preamble().Match(start);
        Sample = start[_preamble.Length..];
    }

    /// <summary>The start of the text.</summary>
    public string Sample { get; }

    public long Length => _file.Length;

    public IReadOnlyList<Notice> Warnings => _context.Warnings;

    public static TextFile Open(Stream file, ReadingContext context, Encoding? known = null)
    {
        var own = context.WithOwnWarnings();
        return new TextFile(file, known ?? TextEncodings.Choose(file, own), own);
    }

    public TextReader Read()
    {
        _file.Position = 0;
        var reader = new StreamReader(_file, _encoding, detectEncodingFromByteOrderMarks: false, 64 * 1024, leaveOpen: true);
        reader.ReadBlock(new char[_preamble.Length]);
        return reader;
    }

    /// <summary>Reads it as CSV, TSV or a plain list.</summary>
    public Table AsTable()
    {
        char? delimiter = _context.Choices.Delimiter is { } given ? Delimiters.Named(given)
            : _preamble.Groups["delimiter"] is { Success: true } hint ? Delimiters.Named(hint.Value)
            : null;
        if (AddressList.Recognize(Sample, _context) is { } list)
            return new Table(new FileDialect("list", _encoding.WebName), list.Read(Read, _context));

        delimiter ??= Delimiters.Detect(Sample);
        var dialect = new FileDialect("csv", _encoding.WebName, Delimiters.NameOf(delimiter.Value));
        return new Table(dialect, DelimitedRows.Read(Read, delimiter.Value, _context));
    }

    [GeneratedRegex("""^\uFEFF*(?:"?sep=(?<delimiter>[^\r\n"\w])"?[,;\t ]*(?:\r\n|\r|\n|$))?""", RegexOptions.IgnoreCase)]
    private static partial Regex Preamble();
}
