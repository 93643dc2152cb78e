using System.IO.Compression;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>A part's link to another part, whose path is then the target, or to something outside the file.</summary>
internal sealed record Relationship(string Id, string Type, string Target);

/// <summary>The parts of a zip file, within the limits.</summary>
internal sealed class WorkbookPackage
{
    // Excel allows 65,530 links on a sheet.
    public const int MostRelationships = 200_000;

    private static readonly Uri Root = new("package://zip/");

    private static readonly (string Part, string Format)[] OtherDocuments =
    [
        ("xl/workbook.bin", "Excel binary (.xlsb)"), ("word/document.xml", "Word"), ("ppt/presentation.xml", "PowerPoint"),
        ("Index/Document.iwa", "Apple Numbers"),
    ];

    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<ZipArchiveEntry> _checked = [];
    private readonly ReadingContext _context;

    private WorkbookPackage(ReadingContext context) => _context = context;

    public static WorkbookPackage Open(ZipArchive zip, ReadingContext context)
    {
        // The stated sizes can be trusted: .NET stops unzipping an entry at its stated size.
        if (zip.Entries.Sum(entry => (double)entry.Length) > context.Limits.MaxUnzippedBytes)
            throw context.UnzipsTooLarge();
        if (zip.Entries.Any(entry => entry.IsEncrypted))
            throw new UnreadableFileException("password");

        var package = new WorkbookPackage(context);
        foreach (var entry in zip.Entries)
            package._parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        return package;
    }

    public bool Has(string path) => _parts.ContainsKey(path);

    public void RefuseOtherDocuments()
    {
        if (Array.Find(OtherDocuments, other => Has(other.Part)).Format is { } format)
            throw FileFormats.Unsupported(format);
    }

    public XmlReader Read(string path)
    {
        var part = _parts[path];
        if (part.Length > _context.Limits.MaxRowBytes && _checked.Add(part))
        {
            using var bytes = part.Open();
            SheetXml.CheckSizes(bytes, _context);
        }
        return SheetXml.Open(part.Open(), closes: true);
    }

    /// <summary>For a part whose content is kept in memory.</summary>
    public XmlReader ReadWhole(string path) => _parts[path].Length <= _context.Limits.MaxSharedStringBytes
        ? Read(path)
        : throw new UnreadableFileException("shared_strings_too_large", Notice.Size(_context.Limits.MaxSharedStringBytes));

    /// <summary>The links of a part; the empty path stands for the package itself.</summary>
    public List<Relationship> RelationshipsOf(string path)
    {
        var list = path.Insert(path.LastIndexOf('/') + 1, "_rels/") + ".rels";
        if (!Has(list))
            return [];
        using var xml = ReadWhole(list);
        return
        [
            .. xml.Descendants().Where(name => name == "Relationship").Take(MostRelationships).Select(_ =>
                new Relationship(xml.Attribute("Id") ?? "", xml.Attribute("Type") ?? "", Resolve(path, xml.Attribute("Target") ?? ""))),
        ];
    }

    /// <summary>The path that a target means when seen from a part. One with a scheme, such as mailto:, is left as it is.</summary>
    public static string Resolve(string from, string target) => target.Contains(':')
        ? target
        : Uri.UnescapeDataString(new Uri(new Uri(Root, from), target.Replace('\\', '/')).AbsolutePath).TrimStart('/');
}
