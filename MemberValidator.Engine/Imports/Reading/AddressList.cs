using System.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Text with several addresses to a line, such as a pasted To: field. Each address is a row, and a line may be any length.
/// </summary>
internal sealed record AddressList(bool HasNames, bool SpacesSeparate, bool IsOneLine = false)
{
    public static AddressList? Recognize(string sample, ReadingContext context)
    {
        if (context.Choices is not { EmailColumn: null })
            return null;

        var list = new AddressList(HasNames: sample.Contains('<'), SpacesSeparate: sample.AsSpan().IndexOfAny(",;\t|<") < 0);
        var lines = list.Split(new StringReader(sample), int.MaxValue).GroupBy(item => item.Line, item => item.Text)
            .Select(line => (Items: line.Count(), Addresses: line.Count(text => text.Contains('@')))).ToList();
        if (lines is [var only])
            return only.Addresses > 1 && only.Addresses * 2 > only.Items ? list with { IsOneLine = true } : null;

        // A line of headings, or two addresses on every line, is a table whose second column is someone else's.
        if (!lines.Any(line => line.Addresses > 1) || lines.Any(line => line is { Items: > 1, Addresses: 0 }))
            return null;
        var filled = lines.SkipWhile(line => line.Addresses == 0).ToList();
        if (filled.Sum(line => line.Addresses) * 5 < filled.Sum(line => line.Items) * 4
            || (filled.Count > 1 && filled.All(line => line.Addresses == 2))
            || (list.HasNames && lines[0].Addresses == 0))
        {
            return null;
        }

        context.Warn("several_to_a_line");
        return list;
    }

    public IEnumerable<SheetRow> Read(Func<TextReader> open, ReadingContext context)
    {
        using var reader = open();
        var count = 0;
        foreach (var (line, text) in Split(reader, context.Limits.MaxCellLength))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var number = IsOneLine ? ++count : line;
            if (text.Length > context.Limits.MaxCellLength)
                throw context.CellTooLong(number);
            yield return new SheetRow(number, [text is ['"', .. var inside, '"'] ? inside : text]);
        }
    }

    private IEnumerable<(int Line, string Text)> Split(TextReader reader, int maxLength)
    {
        var item = new StringBuilder();
        var (line, quoted, hasAt) = (1, false, false);
        for (int c = 0, previous = 0; c >= 0; previous = c)
        {
            c = reader.Read();
            if (c is not (-1 or '\r' or '\n') && (quoted || !Separates((char)c, hasAt)))
            {
                quoted ^= c == '"';
                hasAt |= c == '@';
                if (item.Append((char)c).Length > maxLength)
                    yield return (line, item.ToString());
                continue;
            }

            if (DelimitedRows.Trim(item.ToString()) is { Length: > 0 } text)
                yield return (line, text);
            item.Clear();
            quoted = hasAt = false;
            if (c == '\r' || (c == '\n' && previous != '\r'))
                line++;
        }
    }

    // Before the address, a comma may be that of "Ruiz, Ana <ana@example.org>".
    private bool Separates(char c, bool afterAt) => c switch
    {
        ';' or '\t' or '|' => true,
        ',' => afterAt || !HasNames,
        ' ' => afterAt && SpacesSeparate,
        _ => false,
    };
}
