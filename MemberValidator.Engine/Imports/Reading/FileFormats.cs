using System.Text;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Reading;

/// <summary>Tells formats apart by content, and refuses by name those that we do not read.</summary>
internal static partial class FileFormats
{
    public const string Text = "text", Xlsx = "xlsx", Xls = "xls";

    private static readonly (string Start, string Name)[] Signatures =
    [
        ("%PDF-", "PDF"), ("\u0089PNG", "PNG"), ("\u00FF\u00D8\u00FF", "JPEG"), ("GIF87a", "GIF"), ("GIF89a", "GIF"),
        ("\u001F\u008B", "gzip"), ("7z\u00BC\u00AF", "7-Zip"), ("Rar!\u001A", "RAR"), ("SQLite format 3", "SQLite"), ("{\\rtf", "RTF"),
    ];

    public static string Detect(Stream file)
    {
        var start = Encoding.Latin1.GetString(ReadStart(file, 16));
        if (start.Length == 0)
            throw new UnreadableFileException("empty");
        foreach (var (signature, name) in Signatures)
        {
            if (start.StartsWith(signature, StringComparison.Ordinal))
                throw Unsupported(name);
        }

        return start switch
        {
            ['P', 'K', '\u0003', '\u0004', ..] or ['P', 'K', '\u0005', '\u0006', ..] => Xlsx,
            ['\u00D0', '\u00CF', '\u0011', '\u00E0', ..] => Xls,
            _ => Text,
        };
    }

    /// <summary>Refuses text that is no table, given its first few thousand characters.</summary>
    public static void RequirePlainText(string start)
    {
        if (start.Count(c => c is < '\t' or (> '\r' and < '\u001A')) > 2 + start.Length / 50)
            throw new UnreadableFileException("not_text");
        if (Markup().Match(start) is { Success: true } match)
            throw Unsupported(match.Groups.Values.Last(group => group.Success).Name);
    }

    public static byte[] ReadStart(Stream file, int length)
    {
        var start = new byte[Math.Min(length, file.Length)];
        file.Position = 0;
        file.ReadExactly(start);
        return start;
    }

    public static UnreadableFileException Unsupported(string format) => new("other_format", format);

    [GeneratedRegex("""
        ^\s*(?: (?<HTML><(?:!doctype\s+html|html|head|body|table|meta|div|style)[\s>])
              | (?<XML><\?xml)
              | (?<JSON>\[\s*[{\["] | \{\s*")
              | (?<vCard>begin:vcard)
              | (?<LDIF>dn:\s*\w+=)
              | (?<MIME>mime-version:) )
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();
}
