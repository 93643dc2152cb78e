using System.IO.Compression;

namespace MemberValidator.Imports.Reading;

/// <summary>Looks through a zip file before ExcelDataReader does, which would load whatever it finds into memory.</summary>
internal static class WorkbookPackage
{
    // The longest way to write one character of a cell: "_x000D_", or an entity.
    private const int MostBytesPerCharacter = 10;

    private static readonly string[] HeldInMemory = ["xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"];

    private static readonly (string Entry, string Format)[] OtherFormats =
    [
        ("xl/workbook.bin", "Excel binary (.xlsb)"), ("content.xml", "OpenDocument (.ods)"), ("word/document.xml", "Word"),
        ("ppt/presentation.xml", "PowerPoint"), ("Index/Document.iwa", "Apple Numbers"),
    ];

    public static MailLinks Check(Stream file, ReadingContext context)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (zip.Find("xl/workbook.xml") is null)
            throw FileFormats.Unsupported(Array.Find(OtherFormats, other => zip.Find(other.Entry) is not null).Format ?? "ZIP");

        // The stated sizes can be trusted: .NET stops unzipping an entry at its stated size.
        if (zip.Entries.Sum(entry => (double)entry.Length) > context.Limits.MaxUnzippedBytes)
            throw context.UnzipsTooLarge();
        if (HeldInMemory.Any(path => zip.Find(path)?.Length > context.Limits.MaxSharedStringBytes))
            throw new UnreadableFileException("shared_strings_too_large", Notice.Size(context.Limits.MaxSharedStringBytes));

        foreach (var entry in zip.Entries.Where(entry => entry.Length > context.Limits.MaxRowBytes && IsXml(entry)))
            CheckSizes(entry, context);
        return MailLinks.Read(zip);
    }

    public static ZipArchiveEntry? Find(this ZipArchive zip, string path) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private static bool IsXml(ZipArchiveEntry entry) => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses a text or a row too large to load, a block at a time. The exact limits are applied as rows are read.</summary>
    private static void CheckSizes(ZipArchiveEntry entry, ReadingContext context)
    {
        using var xml = entry.Open();
        var block = new byte[64 * 1024];
        var (sinceTag, sinceRow, rows, inRows) = (0L, 0L, 0, false);
        while (xml.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) is > 0 and var length)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var bytes = block.AsSpan(0, length);
            rows += bytes.Count("</row>"u8) + bytes.Count("</x:row>"u8);
            inRows ^= bytes.Count("sheetData>"u8) % 2 == 1;
            sinceTag = bytes.Contains((byte)'<') ? 0 : sinceTag + length;
            sinceRow = inRows && bytes.IndexOf("row"u8) < 0 ? sinceRow + length : 0;

            if (sinceTag > (long)context.Limits.MaxCellLength * MostBytesPerCharacter)
                throw inRows ? context.CellTooLong(rows + 1) : new("text_too_long", Notice.Count(context.Limits.MaxCellLength));
            if (sinceRow > context.Limits.MaxRowBytes)
                throw context.RowTooLong("row_too_long", rows + 1);
        }
    }
}
