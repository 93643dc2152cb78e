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
        if (HasColumns(filled, isTyped: sample.Contains(", ", StringComparison.Ordinal)))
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

    private static bool HasHeadings(List<Line> lines, bool hasBrackets) => lines.Where(line => line.Addresses.Length == 0).Any(line =>
    {
        // With brackets about, "Email,Name" is one item, since its comma could be that of "Ruiz, Ana <ana@example.org>".
        var items = hasBrackets ? [.. line.Items.SelectMany(item => item.Split(','))] : line.Items;
        var isProse = items.Any(item => item.Contains(':') || item.Trim().Count(' ') > 1 || EmailCell.LooksMistyped(item));
        return items.Length > 1 && (items.Select(Heading.Of).Any(each => each.IsEmail || each.IsName) || (line == lines[0] && !isProse));
    });

    // A table with no header: other things stand beside the addresses, or the second address is the same referrer again and again.
    private static bool HasColumns(List<Line> lines, bool isTyped)
    {
        var aligned = lines.CountBy(line => Array.IndexOf(line.Items, line.Addresses[0])).Max(column => column.Value);
        var withMore = lines.Count(line => line.Items.Any(item => !item.Contains('@') && !EmailCell.LooksMistyped(item)));
        var repeatsSecond =
            lines.TrueForAll(line => line.Items.Length == 2) && lines.DistinctBy(line => line.Items[1]).Count() * 2 <= lines.Count;
        return lines.Count > 1 && aligned * 5 > lines.Count * 4 && (withMore * 2 > lines.Count || (repeatsSecond && !isTyped));
    }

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
                if (Remarks.MayAffectConsent(words) || (ListItem.IsName(words) && !address.EndsWith('>')))
                {
                    held = Remarks.MayAffectConsent(words) ? [address, words] : [$"{words} <{address}>"];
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
                var isSecondAddress = c == '@' && !quoted && firstAt >= 0 && lastSpace > firstAt;
                if (isSecondAddress && EndOfFirstEntry(item.ToString(), firstAt, lastSpace) is { } end)
                {
                    yield return (line, ListItem.TrimJoiners(item.ToString(0, end)));
                    item.Remove(0, end + 1);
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

    /// <summary>Where to cut an item in which a second address has begun, with only spaces and names before it.</summary>
    private static int? EndOfFirstEntry(string item, int firstAt, int lastSpace)
    {
        var afterAddress = item.IndexOfAny([' ', '\u00A0'], firstAt);
        var isBracketed = item[afterAddress - 1] == '>';

        // In "ana@example.org <ana@example.org>" the first address is the name.
        if (lastSpace + 1 == item.Length || (item[lastSpace + 1] == '<' && lastSpace == afterAddress && !isBracketed))
            return null;
        return isBracketed || item.AsSpan(0, firstAt).Trim().Contains(' ') ? afterAddress : lastSpace;
    }

    // Before the address, a comma may be that of "Ruiz, Ana <ana@example.org>".
    private bool Separates(char c, bool afterAt) => c is ';' or '\t' or '|' || (c is ',' or '，' or '；' && (afterAt || !HasBrackets));

    private sealed record Line(string[] Items, string[] Addresses);
}
