using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>The mailto: links of an .xlsx file, for cells that show a name or "Write" and hold the address only as a link.</summary>
internal sealed class MailLinks
{
    private const string Scheme = "mailto:";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // Excel allows 65,530 links on a sheet.
    private const int MostLinks = 200_000;

    private readonly Dictionary<string, Dictionary<(int Row, int Column), string>> _sheets = [];
    private int _count;

    public static MailLinks None { get; } = new();

    public Dictionary<(int Row, int Column), string> In(string? sheet) => _sheets.GetValueOrDefault(sheet ?? "") ?? [];

    public static MailLinks Read(ZipArchive zip)
    {
        var links = new MailLinks();
        var paths = Targets(zip, "xl/workbook.xml");
        foreach (var (name, id) in Elements(zip, "xl/workbook.xml", "sheet", "name", "id", Relationships))
        {
            if (paths.TryGetValue(id, out var path))
                links._sheets[name] = links.ReadSheet(zip, path.StartsWith('/') ? path[1..] : $"xl/{path}");
        }
        return links;
    }

    private Dictionary<(int, int), string> ReadSheet(ZipArchive zip, string path)
    {
        var found = new Dictionary<(int, int), string>();
        var targets =
            Targets(zip, path).Where(target => target.Value.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)).ToDictionary();
        if (targets.Count == 0)
            return found;
        foreach (var (cell, id) in Elements(zip, path, "hyperlink", "ref", "id", Relationships))
        {
            var digits = cell.AsSpan().IndexOfAnyInRange('0', '9');
            if (digits > 0 && targets.TryGetValue(id, out var target) && ++_count <= MostLinks
                && int.TryParse(cell.AsSpan(digits), CultureInfo.InvariantCulture, out var row)
                && ColumnLetters.Parse(cell[..digits]) is { } column)
            {
                found[(row, column)] = Uri.UnescapeDataString(target[Scheme.Length..].Split('?')[0]);
            }
        }
        return found;
    }

    private static Dictionary<string, string> Targets(ZipArchive zip, string path) =>
        Elements(zip, path.Insert(path.LastIndexOf('/') + 1, "_rels/") + ".rels", "Relationship", "Id", "Target")
            .DistinctBy(pair => pair.Key).ToDictionary();

    private static IEnumerable<(string Key, string Value)> Elements(
        ZipArchive zip, string path, string element, string key, string value, string? valueNamespace = null)
    {
        if (zip.Find(path) is not { } entry)
            yield break;
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        for (var found = 0; found < MostLinks && xml.Read();)
        {
            if (xml.NodeType != XmlNodeType.Element || xml.LocalName != element)
                continue;
            found++;
            if (xml.GetAttribute(key) is { } first && xml.GetAttribute(value, valueNamespace) is { } second)
                yield return (first, second);
        }
    }
}
