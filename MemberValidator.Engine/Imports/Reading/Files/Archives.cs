using System.Buffers.Binary;
using System.IO.Compression;

namespace MemberValidator.Imports.Reading;

/// <summary>Gets lists out of ZIP and gzip files.</summary>
internal static class Archives
{
    private const int MostLists = 50;

    private static readonly string[] ListEndings = ["", ".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".vcf"];
    private static readonly string[] MarkupEndings = [".html", ".htm", ".xml"];
    private static readonly string[] ArchiveEndings = [".zip", ".gz", ".tgz", ".tar", ".7z", ".rar"];

    /// <summary>The files that may be lists. A service's export also holds pictures, and every post as HTML.</summary>
    public static List<ZipArchiveEntry> Lists(ZipArchive zip)
    {
        // macOS adds a hidden twin of each file.
        var files = zip.Entries.Where(entry => entry.Length > 0 && !entry.Name.StartsWith('.')).ToList();
        List<ZipArchiveEntry> Ending(string[] endings) =>
            files.FindAll(entry => endings.Contains(Path.GetExtension(entry.Name), StringComparer.OrdinalIgnoreCase));

        // It is not skipped, since it may hold the people who left.
        if (Ending(ArchiveEndings).Count > 0)
            throw new UnreadableFileException("nested_archive");
        var lists = Ending(ListEndings) is { Count: > 0 } found ? found : Ending(MarkupEndings);
        return lists.Count <= MostLists ? lists : throw new UnreadableFileException("too_many_files", MostLists);
    }

    public static Stream Gunzip(Stream file, Stream target, ReadingContext context)
    {
        file.Position = 0;
        using var gzip = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        var block = new byte[64 * 1024];
        while (gzip.Read(block) is > 0 and var length)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (target.Position + length > context.Limits.MaxUnzippedBytes)
                throw context.UnzipsTooLarge();
            target.Write(block, 0, length);
        }

        // .NET reads a file that was cut off without complaint. A whole one ends with the length of its last part.
        file.Position = file.Length - sizeof(uint);
        file.ReadExactly(block, 0, sizeof(uint));
        if (BinaryPrimitives.ReadUInt32LittleEndian(block) > target.Length)
            throw new InvalidDataException();
        return IsTar(target) ? throw new UnreadableFileException("nested_archive") : target;
    }

    private static bool IsTar(Stream file) => FileFormats.ReadStart(file, 263).AsSpan().IndexOf("ustar"u8) == 257;
}
