using System.Globalization;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Reads the values of an .xlsx file, Transitional or Strict, finding each part through the package's relationships.
/// ExcelDataReader and MiniExcel both look at fixed paths, and so refuse valid workbooks.
/// </summary>
internal sealed class XlsxSheets(WorkbookPackage package, string workbook, ReadingContext context)
{
    private const string UsualWorkbook = "xl/workbook.xml";

    private readonly SharedStrings _sharedStrings = new();
    private readonly XlsxDates _dates = new();

    /// <summary>The path of the workbook part; null if the zip file is something else.</summary>
    public static string? FindWorkbook(WorkbookPackage package)
    {
        var main = package.RelationshipsOf("").Find(link => link.Type.EndsWith("/officeDocument", StringComparison.Ordinal))?.Target;
        if (main is null || !package.Has(main) || main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
            return package.Has(UsualWorkbook) ? UsualWorkbook : null;
        using var xml = package.Read(main);
        return xml.Descendants().FirstOrDefault() == "workbook" ? main : null;
    }

    public IEnumerable<Sheet> Read()
    {
        var links = package.RelationshipsOf(workbook);
        if (Part(links, "sharedStrings") is { } strings)
        {
            using var table = package.ReadWhole(strings);
            foreach (var _ in table.Descendants().Where(name => name == "si"))
                _sharedStrings.Add(RichText(table));
        }
        if (Part(links, "styles") is { } styles)
        {
            using var formats = package.ReadWhole(styles);
            _dates.ReadStyles(formats);
        }

        using var xml = package.ReadWhole(workbook);
        foreach (var name in xml.Descendants())
        {
            if (name == "workbookPr")
                _dates.CountsFrom1904 |= xml.Attribute("date1904") is "1" or "true";
            else if (name == "sheet" && xml.Attribute("id") is { } id && links.Find(link => link.Id == id) is { } part)
                yield return new Sheet(xml.Attribute("name") ?? "", Rows(part.Target), xml.Attribute("state") is "hidden" or "veryHidden");
        }
    }

    private string? Part(List<Relationship> links, string type) => links
        .Where(link => link.Type.EndsWith($"/{type}", StringComparison.Ordinal)).Select(link => link.Target)
        .Append(WorkbookPackage.Resolve(workbook, $"{type}.xml")).FirstOrDefault(package.Has);

    private IEnumerable<SheetRow> Rows(string path)
    {
        var (links, row) = (MailLinks(path), new RowBuilder(context));
        using var xml = package.Read(path);
        foreach (var _ in xml.Descendants().Where(name => name == "row"))
        {
            row.Number = Math.Max(xml.Number("r") ?? 0, checked(row.Number + 1));
            for (var (depth, column) = (xml.DepthOfChildren(), -1); xml.NextWithin(depth);)
            {
                if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
                    continue;
                column = ColumnLetters.Parse(xml.GetAttribute("r").AsSpan().TrimEnd("0123456789")) ?? column + 1;
                row.Set(column, Value(xml), links.Count == 0 ? null : links.GetValueOrDefault($"{ColumnLetters.Of(column)}{row.Number}"));
            }
            yield return row.Take();
        }
    }

    private string Value(XmlReader xml)
    {
        var (type, style, text) = (xml.GetAttribute("t"), xml.GetAttribute("s"), "");
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" })
                text = xml.LocalName == "v" ? xml.InnerText(context) : RichText(xml);
        }
        return text.Length == 0 ? "" : type switch
        {
            "s" => _sharedStrings[int.Parse(text, CultureInfo.InvariantCulture)],
            "b" => RowBuilder.TextOf(text is "1" or "true"),
            "e" => "",
            null or "n" when double.TryParse(text, CultureInfo.InvariantCulture, out var number) =>
                _dates.Read(number, style) is { } date ? RowBuilder.TextOf(date) : number.ToString(CultureInfo.InvariantCulture),
            _ => text,
        };
    }

    private string RichText(XmlReader xml)
    {
        var text = "";
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
            // rPh holds a guide to pronunciation, which the cell does not show.
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "rPh" })
                xml.SkipChildren();
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "t" } && text.Length <= context.Limits.MaxCellLength)
                text += xml.InnerText(context);
        }
        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    /// <summary>By the cell's name, such as B2. They stand after the rows, so a sheet that has any is read twice.</summary>
    private Dictionary<string, string> MailLinks(string path)
    {
        var targets = package.RelationshipsOf(path).Where(link => RowBuilder.IsMailLink(link.Target))
            .DistinctBy(link => link.Id).ToDictionary(link => link.Id, link => link.Target);
        var links = new Dictionary<string, string>();
        if (targets.Count == 0)
            return links;

        using var xml = package.Read(path);
        foreach (var _ in xml.Descendants().Where(name => name == "hyperlink").Take(WorkbookPackage.MostRelationships))
        {
            if (xml.Attribute("ref") is { } cell && targets.TryGetValue(xml.Attribute("id") ?? "", out var target))
                links[cell] = target;
        }
        return links;
    }
}
