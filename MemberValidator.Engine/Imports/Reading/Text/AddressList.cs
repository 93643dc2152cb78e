using System.Text;
using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Consent;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Text that is a list and no table: a pasted To: field, several addresses to a line, or names beside addresses with no delimiter.
/// Each address is a row, and a line may be any length.
/// </summary>
internal sealed record AddressList(bool HasBrackets, bool IsOneLine = false)
{
    public static AddressList? Recognize(string sample, ReadingContext context)
    {
        if (context.Choices is not { EmailColumn: null })
            return null;

        var list = new AddressList(HasBrackets: sample.Contains('<'));
        var lines = list.Split(new StringReader(sample), int.MaxValue).GroupBy(item => item.Line, item => item.Text)
            .Select(line => new Line([.. line], [.. line.Where(text => text.Contains('@'))])).ToList();
        var filled = lines.FindAll(line => line.Addresses.Length > 0);
        if (filled.Count == 0 || HasHeadings(lines, list.HasBrackets))
            return null;

        if (!filled.Exists(line => line.Addresses.Length > 1))
        {
            var isLoose = filled.TrueForAll(line => line.Items.Length == 1)
                && filled.Exists(line => ListItem.Tidy(line.Items[0]) != line.Items[0]);
            return isLoose && context.Choices.Delimiter is null ? list : null;
        }
        if (lines is [var only])
            return only.Addresses.Length * 2 >= only.Items.Length ? list with { IsOneLine = true } : null;
        if (HasColumns(filled))
            return null;

        context.Warn("several_to_a_line");
        return list;
    }

    public IEnumerable<SheetRow> Read(Func<TextReader> open, ReadingContext context)
    {
        using var reader = open();
        var count = 0;
        foreach (var (line, cells) in Join(Split(reader, context.Limits.MaxCellLength)))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var number = IsOneLine ? ++count : line;
            if (cells.Any(cell => cell.Length > context.Limits.MaxCellLength))
                throw context.CellTooLong(number);
            yield return new SheetRow(number, cells);
        }
    }

    // With brackets about, "Email,Name" is one item, since its comma could be that of "Ruiz, Ana <ana@example.org>".
    private static bool HasHeadings(List<Line> lines, bool hasBrackets) => lines.Exists(line => line.Addresses.Length == 0
        && (line.Items.Length > 1 || (hasBrackets && line.Items[0].Contains(',')))
        && (line == lines[0] || line.Items.SelectMany(item => item.Split(',')).Any(item => Heading.Of(item).MentionsEmail))
        && !line.Items.Any(EmailCell.LooksMistyped) && !line.Items[0].Contains(':'));

    // A table with no header: other things stand beside the addresses, or the second address is the same referrer again and again.
    private static bool HasColumns(List<Line> lines) => lines.Count > 1 && (lines.TrueForAll(line => line.Items.Length == 2)
        ? lines.Where(line => line.Addresses.Length == 2).DistinctBy(line => line.Items[1]).Count() * 2 <= lines.Count
        : lines.Count(line => line.Items.Any(item => !item.Contains('@') && !EmailCell.LooksMistyped(item))) * 2 > lines.Count);

    /// <summary>Puts a name, or a remark such as "unsubscribed", with the address that it stands beside on its line.</summary>
    private static IEnumerable<(int Line, string[] Cells)> Join(IEnumerable<(int Line, string Text)> items)
    {
        var (line, held) = (0, (string[])[]);
        foreach (var item in items)
        {
            var text = ListItem.Tidy(item.Text);
            if (item.Line == line && held is [var before] && before.Contains('@') != text.Contains('@'))
            {
                var (address, words) = text.Contains('@') ? (text, before) : (before, text);
                if (Remarks.Bears(words) || (ListItem.IsName(words) && !address.EndsWith('>')))
                {
                    held = Remarks.Bears(words) ? [address, words] : [$"{words} <{address}>"];
                    continue;
                }
            }
            if (held is [{ Length: > 0 }, ..])
                yield return (line, held);
            (line, held) = (item.Line, [text]);
        }
        if (held is [{ Length: > 0 }, ..])
            yield return (line, held);
    }

    private IEnumerable<(int Line, string Text)> Split(TextReader reader, int maxLength)
    {
        var item = new StringBuilder();
        var (line, quoted, firstAt, lastSpace) = (1, false, -1, -1);
        for (int c = 0, previous = 0; c >= 0; previous = c)
        {
            c = reader.Read();
            if (c is not (-1 or '\r' or '\n') && (quoted || !Separates((char)c, firstAt >= 0)))
            {
                // A second address with only spaces before it. One in brackets may just repeat the first.
                if (c == '@' && !quoted && firstAt >= 0 && lastSpace > firstAt && lastSpace + 1 < item.Length && item[lastSpace + 1] != '<')
                {
                    yield return (line, ListItem.TrimJoiners(item.ToString(0, lastSpace)));
                    item.Remove(0, lastSpace + 1);
                    (firstAt, lastSpace) = (-1, -1);
                }
                quoted ^= c == '"';
                firstAt = c == '@' && firstAt < 0 ? item.Length : firstAt;
                lastSpace = c is ' ' or '\u00A0' ? item.Length : lastSpace;
                if (item.Append((char)c).Length > maxLength)
                    yield return (line, item.ToString());
                continue;
            }

            if (DelimitedRows.Trim(item.ToString()) is { Length: > 0 } text)
                yield return (line, text is ['"', .. var inside, '"'] ? inside : text);
            item.Clear();
            (quoted, firstAt, lastSpace) = (false, -1, -1);
            if (c == '\r' || (c == '\n' && previous != '\r'))
                line++;
        }
    }

    // Before the address, a comma may be that of "Ruiz, Ana <ana@example.org>".
    private bool Separates(char c, bool afterAt) => c is ';' or '\t' or '|' || (c is ',' or '，' or '；' && (afterAt || !HasBrackets));

    private sealed record Line(string[] Items, string[] Addresses);
}
