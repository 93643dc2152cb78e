using System.Globalization;
using System.Text;
using System.Xml;

namespace MemberValidator.Imports.Reading;

/// <summary>Streams the XML of workbooks. Names are matched without their namespaces, which differ between a format's editions.</summary>
internal static class SheetXml
{
    // The longest way to write one character of a cell: "_x000D_", or an entity.
    private const int MostBytesPerCharacter = 10;
    private const int MostDepth = 64;

    public static XmlReader Open(Stream xml, bool closes) =>
        XmlReader.Create(xml, new XmlReaderSettings { CloseInput = closes, IgnoreComments = true, CheckCharacters = false });

    /// <summary>Stops at each element inside the current one, or in the whole document, and gives its name.</summary>
    public static IEnumerable<string> Descendants(this XmlReader xml)
    {
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }

    /// <summary>What to give <see cref="NextWithin"/> to walk the current element. An empty one has nothing at any depth.</summary>
    public static int DepthOfChildren(this XmlReader xml) =>
        xml.ReadState == ReadState.Initial ? 0 : xml.IsEmptyElement ? int.MaxValue : xml.Depth + 1;

    public static bool NextWithin(this XmlReader xml, int depth) => depth != int.MaxValue && xml.Read() && xml.Depth >= depth
        && (xml.Depth <= MostDepth ? true : throw new XmlException("The elements are nested too deeply."));

    public static void SkipChildren(this XmlReader xml)
    {
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
        }
    }

    public static bool IsText(this XmlReader xml) =>
        xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace;

    /// <summary>All the text inside the current element. It stops growing once it is too long for a cell.</summary>
    public static string InnerText(this XmlReader xml, ReadingContext context)
    {
        var (first, all) = ("", (StringBuilder?)null);
        for (var depth = xml.DepthOfChildren(); xml.NextWithin(depth);)
        {
            if (xml.IsText() && first.Length == 0)
                first = xml.Value;
            else if (xml.IsText() && (all ??= new(first)).Length <= context.Limits.MaxCellLength)
                all.Append(xml.Value);
        }
        return all?.ToString() ?? first;
    }

    public static string? Attribute(this XmlReader xml, string name)
    {
        string? value = null;
        while (value is null && xml.MoveToNextAttribute())
            value = xml.LocalName == name ? xml.Value : null;
        xml.MoveToElement();
        return value;
    }

    public static int? Number(this XmlReader xml, string attribute) =>
        xml.Attribute(attribute) is { } digits ? int.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture) : null;

    /// <summary>Refuses a text or a row too large to load, a block at a time. The exact limits are applied as rows are read.</summary>
    public static void CheckSizes(Stream xml, ReadingContext context)
    {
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
