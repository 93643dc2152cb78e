using System.Text;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Reads the tables of an HTML page as one sheet, as Excel does with such a page under the name .xls. Text between the tables
/// becomes rows too, since it may be a title. It goes by AngleSharp's tokens, because a document tree takes many times the memory.
/// </summary>
internal sealed class HtmlRows(ReadingContext context)
{
    private const int MostColumnsSpanned = 1_000;

    private readonly RowBuilder _row = new(context) { Number = 1 };
    private readonly StringBuilder _text = new();

    /// <summary>By column: the last row that a cell from above reaches down to.</summary>
    private readonly Dictionary<long, long> _coveredUntil = [];

    private string? _link;
    private long _column, _nextColumn;
    private bool _inCell, _isUnseen;

    public static IEnumerable<Sheet> Read(TextFile file, ReadingContext context)
    {
        if (file.Length > context.Limits.MaxHtmlBytes)
            throw new UnreadableFileException("html_too_large", Notice.Size(context.Limits.MaxHtmlBytes));
        using var reader = file.Read();
        var html = reader.ReadToEnd();
        return html.Contains("<table", StringComparison.OrdinalIgnoreCase)
            ? [new Sheet(null, new HtmlRows(context).Rows(html))]
            : throw FileFormats.Unsupported("HTML (with no table)");
    }

    private IEnumerable<SheetRow> Rows(string html)
    {
        using var source = new TextSource(new StringTextSource(html));
        foreach (var token in source.Tokenize(new HtmlTokenizerOptions()))
        {
            if (token.Type == HtmlTokenType.Character && !_isUnseen && _text.Length <= context.Limits.MaxCellLength)
                _text.Append(_text.Length == 0 ? token.Data.TrimStart() : token.Data);
            else if (token is HtmlTagToken tag && EndsRow(tag) && TakeRow() is { } row)
                yield return row;
        }
        if (TakeRow() is { } last)
            yield return last;
    }

    private bool EndsRow(HtmlTagToken tag)
    {
        var opens = tag.Type == HtmlTokenType.StartTag;
        switch (tag.Name)
        {
            case "style" or "script" or "title" or "xml":
                _isUnseen = opens && !tag.IsSelfClosing;
                return false;
            case "a" when opens:
                _link = tag.GetAttribute("href");
                return false;
            case "td" or "th":
                EndCell();
                if (opens)
                    StartCell(tag);
                return false;
            case "br" or "p" or "div" or "li" or "caption" or ['h', >= '1' and <= '6']:
                _text.Append(_text.Length > 0 ? " " : "");
                return !_inCell && _nextColumn == 0;
            default:
                return tag.Name is "tr" or "table";
        }
    }

    private void StartCell(HtmlTagToken tag)
    {
        int Span(string attribute) => int.TryParse(tag.GetAttribute(attribute), out var span) ? Math.Clamp(span, 1, MostColumnsSpanned) : 1;

        for (_column = _nextColumn; _coveredUntil.GetValueOrDefault(_column) >= _row.Number;)
            _column++;
        (_nextColumn, _inCell) = (_column + Span("colspan"), true);
        for (var (column, rows) = (_column, Span("rowspan")); rows > 1 && column < Math.Min(_nextColumn, context.Limits.MaxColumns);)
            _coveredUntil[column++] = _row.Number + rows - 1L;
    }

    private void EndCell()
    {
        var words = _text.ToString().Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (_inCell || _nextColumn == 0)
            _row.Set(_column, string.Join(' ', words), _link);
        _text.Clear();
        (_link, _inCell) = (null, false);
    }

    private SheetRow? TakeRow()
    {
        EndCell();
        if (_row.IsEmpty && _nextColumn == 0)
            return null;
        var row = _row.Take();
        (_column, _nextColumn, _row.Number) = (0, 0, row.Number + 1);
        return row;
    }
}
