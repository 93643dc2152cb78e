using System.IO.Compression;
using System.Text;
using MemberValidator.Addresses;
using MemberValidator.Imports;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Benchmarks;

internal static class FuzzTargets
{
    private const string SheetPart = "xl/worksheets/sheet1.xml";

    public static FuzzTarget Addresses { get; } = new(
        () => Utf8(
            "ana@example.org", "\"Ruiz, Ana\" <Ana+x@Bücher.example>", "mailto:o'dea@xn--fa-hia.example", "josé@пример.рф", "a@gmial.con"),
        [
            "@", ".", "..", "-", "<", ">", "\"", "mailto:", "xn--", "+", " ", "\r\n", "\0", "?", "%40", "1",
            "\u00a0", "\u200b", "\u200d", "\u00ad", "\u3002", "\uff20", "ß", "İ", "\u212a", "\u0301", "\u05d0",
        ],
        CheckAddress);

    /// <summary>Whole files, and the XML of a sheet, which is zipped after it is mutated so that changes get past the checksums.</summary>
    public static FuzzTarget Formats { get; } = new(
        () => SampleFiles().Concat(SampleFiles().Where(IsZip).Select(SheetOf)),
        [
            "PK\u0003\u0004", "%PDF", "<html>", "\ufeff", "\0", "sep=", "\"", "\r", "\n", "<row r=\"99999999\">", "</row>",
            "<c r=\"XFD1\" t=\"s\"><v>-1</v></c>", " t=\"e\"", " t=\"d\"", "1e308", "&#0;", "<!DOCTYPE x>",
            "<table>", "<td rowspan=9>", "BEGIN:VCARD\n", "END:VCARD\n", "EMAIL:a@b.org\n",
        ],
        input => CheckFile(input.AsSpan().IndexOf("<worksheet"u8) is >= 0 and < 100 ? WorkbookWith(input) : input));

    public static FuzzTarget Columns { get; } = new(
        () => SampleFiles().Where(file => file.Length < 1000),
        [
            ",", ";", "\t", "|", "\"", "\"\"", "\n", "\r\n", "\n\n", "sep=", "@", "'=", " ", "\u0301",
            "Email", "E-Mail 2", "Name", "Vorname", "Apellidos", "Status", "Opt out",
            "unsubscribed", "bounced", "no", "true", "ana@example.org", "Bo Li <bo@example.org>",
            "To: ", " ::: ", " van der ", "Newsletter?", "Do not email", "\n\nUNSUBSCRIBED\n",
        ],
        CheckFile);

    private static string CheckAddress(byte[] input)
    {
        var text = Encoding.UTF8.GetString(input);
        var (plain, unicode, storable) =
            (AddressParser.Parse(text), AddressParser.Parse(text, allowUnicodeLocalPart: true), AddressParser.ParseStorable(text));
        if (plain.Email is { } email)
        {
            Demand(AddressParser.Parse(email).Email == email, "normalising twice changes nothing");
            Demand(email.Length <= 254, "the stored form is bounded");
            Demand(email.All(each => each is > ' ' and <= '~' and not (>= 'A' and <= 'Z')), "the stored form is lower-case ASCII");
            Demand(AddressParser.Parse(AddressParser.ToDisplay(email)).Email == email, "the displayed form reads back");
            var hint = TypoHints.Suggest(email);
            Demand(hint != email && AddressParser.Parse(hint).Email == hint, "a hint is another address");
            Demand(unicode.Email == email && storable.Email == email, "the laxer parsers agree");
        }

        Demand(AddressParser.Parse(unicode.Email, allowUnicodeLocalPart: true).Email == unicode.Email, "a Unicode address is stable");
        Demand(
            storable.Email is null || AddressParser.ParseStorable(storable.Email).Email == storable.Email, "a storable address is stable");
        Demand(storable.Email is null || (storable.Email.Length <= 254 && !storable.Email.Any(char.IsControl)), "a storable address fits");
        Demand(AddressParser.ParseDomain(text) is not { } domain || AddressParser.ParseDomain(domain) == domain, "a domain is stable");
        var isInternational = plain.Email?.Contains("xn--", StringComparison.Ordinal);
        return $"{plain.Fault} {unicode.Fault} {storable.Fault} {isInternational} {int.Log2(text.Length)}";
    }

    private static string CheckFile(byte[] input)
    {
        Spreadsheet sheet;
        try
        {
            sheet = Spreadsheet.Open(new MemoryStream(input), "list", new ImportChoices(), new ImportOptions());
        }
        catch (UnreadableFileException unreadable)
        {
            return unreadable.Notice.Key;
        }

        // From here on an import writes members, so nothing may be thrown.
        using (sheet)
        {
            var rows = sheet.Rows.Select(row =>
                (row.Number, Email: sheet.Layout.EmailIn(row), Name: sheet.Layout.NameIn(row), Out: sheet.ConsentOf(row).Reading)).ToList();
            Demand(rows.Count == sheet.Total, "both passes see the same rows");
            var ofList = rows.Take(sheet.Survey.Rows).ToList();
            Demand(ofList.Zip(ofList.Skip(1)).All(pair => pair.First.Number <= pair.Second.Number), "rows keep their order");
            Demand(sheet.Questions.All(question => question.Rows > 0), "a question holds rows");
            var warnings = string.Join(' ', sheet.Warnings.Select(warning => warning.Key));
            var found = (Math.Min(sheet.Layout.Email, 4), rows.Exists(row => row.Name != default), rows.Max(row => row.Out));
            return $"{IsZip(input)} {int.Log2(rows.Count)} {found} {warnings}";
        }
    }

    private static void Demand(bool holds, string property)
    {
        if (!holds)
            throw new InvalidOperationException($"Not so: {property}.") { Data = { ["kind"] = property } };
    }

    private static IEnumerable<byte[]> Utf8(params string[] texts) => texts.Select(Encoding.UTF8.GetBytes);

    private static IEnumerable<byte[]> SampleFiles() =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Seeds")).Order().Select(File.ReadAllBytes);

    private static bool IsZip(byte[] file) => file.AsSpan().StartsWith("PK"u8);

    private static byte[] SheetOf(byte[] workbook)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        using var sheet = new StreamReader(zip.GetEntry(SheetPart)!.Open());
        return Encoding.UTF8.GetBytes(sheet.ReadToEnd());
    }

    private static byte[] WorkbookWith(byte[] sheet)
    {
        using var file = new MemoryStream();
        file.Write(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Seeds", "clean.xlsx")));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update))
        {
            zip.GetEntry(SheetPart)!.Delete();
            using var part = zip.CreateEntry(SheetPart, CompressionLevel.NoCompression).Open();
            part.Write(sheet);
        }

        return file.ToArray();
    }
}
