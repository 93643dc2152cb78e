using System.Text;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>Reads an OpenDocument spreadsheet (.ods).</summary>
internal static class OdsSheets
{
    public const string Content = "content.xml";

    private const string Manifest = "META-INF/manifest.xml";

    public static IEnumerable<Sheet> Read(WorkbookPackage package, ReadingContext context)
    {
        if (IsEncrypted(package))
            throw new UnreadableFileException("password");

        using var xml = package.Read(Content);
        var (style, hiddenStyles, isSpreadsheet) = ((string?)null, new HashSet<string?>(), false);
        foreach (var name in xml.Descendants())
        {
            isSpreadsheet |= name == "spreadsheet";
            if (name == "style")
                style = xml.Attribute("name");
            else if (name == "table-properties" && xml.Attribute("display") == "false")
                hiddenStyles.Add(style);
            else if (name == "table" && isSpreadsheet)
                yield return new Sheet(xml.Attribute("name") ?? "", Rows(xml, context), hiddenStyles.Contains(xml.Attribute("style-name")));
        }
        if (!isSpreadsheet)
            throw FileFormats.Unsupported("OpenDocument text or drawing");
    }

    public static bool IsEncrypted(WorkbookPackage package)
    {
        if (!package.Has(Manifest))
            return false;
        using var xml = package.Read(Manifest);
        return xml.Descendants().Contains("encryption-data");
    }

    // Equal cells and equal rows are written once, with a count. A sheet often ends with a million blank rows.
    private static IEnumerable<SheetRow> Rows(XmlReader xml, ReadingContext context)
    {
        var row = new RowBuilder(context) { Number = 1 };
        foreach (var _ in xml.Descendants().Where(name => name == "table-row"))
        {
            var (copies, column) = (xml.Number("number-rows-repeated") ?? 1, 0L);
            foreach (var cell in xml.Descendants().Where(name => name is "table-cell" or "covered-table-cell"))
            {
                var end = column + (xml.Number("number-columns-repeated") ?? 1);
                for (var (text, link) = Value(xml, context); column < end && !string.IsNullOrWhiteSpace(text); column++)
                    row.Set(column, text, link);
                column = end;
            }

            var read = row.Take();
            row.Number = checked(row.Number + copies);
            for (var number = read.Number; number < row.Number && read.Cells.Length > 0; number++)
                yield return read with { Number = number };
        }
    }

    private static (string Text, string? Link) Value(XmlReader xml, ReadingContext context)
    {
        var typed = xml.Attribute("boolean-value") is { } flag
            ? RowBuilder.TextOf(flag == "true")
            : xml.Attribute("date-value")?.Replace('T', ' ');
        var (text, link, cell) = (new StringBuilder(), (string?)null, xml.Depth);
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
            var element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : null;
            if (element == "annotation")
                xml.SkipChildren();
            else if (element == "a")
                link = xml.Attribute("href");
            else if (text.Length <= context.Limits.MaxCellLength)
                text.Append(xml.IsText() && xml.Depth > cell + 1 ? xml.Value : SpaceFor(element, text.Length));
        }
        return (typed ?? text.ToString(), link);
    }

    private static string SpaceFor(string? element, int written) => element switch
    {
        "s" or "tab" => " ",
        "p" or "line-break" when written > 0 => "\n",
        _ => "",
    };
}
