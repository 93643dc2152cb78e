using System.Text;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>Reads SpreadsheetML, the "XML Spreadsheet 2003" that many web applications hand out under the name .xls.</summary>
internal static class ExcelXmlSheets
{
    // The file may declare a code page.
    static ExcelXmlSheets() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IEnumerable<Sheet> Read(Stream file, ReadingContext context)
    {
        file.Position = 0;
        SheetXml.CheckSizes(file, context);

        // Templates often leave blank lines before the declaration, which XML forbids.
        file.Position = FileFormats.ReadStart(file, 4096).AsSpan().IndexOfAnyExcept(" \t\r\n"u8);
        using var xml = SheetXml.Open(file, closes: false);
        foreach (var _ in xml.Descendants().Where(name => name == "Worksheet"))
            yield return new Sheet(xml.Attribute("Name") ?? "", Rows(xml, context));
    }

    private static IEnumerable<SheetRow> Rows(XmlReader xml, ReadingContext context)
    {
        var row = new RowBuilder(context);
        foreach (var _ in xml.Descendants().Where(name => name == "Row"))
        {
            row.Number = Math.Max(xml.Number("Index") ?? 0, checked(row.Number + 1));
            var next = 0L;
            foreach (var cell in xml.Descendants().Where(name => name == "Cell"))
            {
                var (column, link) = (xml.Number("Index") - 1 ?? next, xml.Attribute("HRef"));
                next = column + 1 + (xml.Number("MergeAcross") ?? 0);
                row.Set(column, Value(xml, context), link);
            }
            yield return row.Take();
        }
    }

    private static string Value(XmlReader xml, ReadingContext context)
    {
        var text = "";
        foreach (var name in xml.Descendants())
        {
            if (name == "Comment")
                xml.SkipChildren();
            else if (name == "Data")
                text = xml.Attribute("Type") == "Boolean" ? RowBuilder.TextOf(xml.InnerText(context) == "1") : xml.InnerText(context);
        }
        return text;
    }
}
