using System.Text;
using CsvHelper;
using MemberValidator.Addresses;

namespace MemberValidator.Imports.Reading;

/// <summary>Streams delimited text through CsvHelper, within the limits, and fails where a quote would swallow rows.</summary>
internal static class DelimitedRows
{
    private const byte Quote = (byte)'"';

    public static IEnumerable<SheetRow> Read(Func<TextReader> open, char delimiter, ReadingContext context)
    {
        using var reader = CsvReader.Create(open(), new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = delimiter != ' ',
            WhitespaceCharacters = delimiter == '\t' ? " " : " \t",
            MaxRecordSize = context.Limits.MaxRowBytes,
        });
        for (var number = 1; Advance(reader, number, context); number++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (ReadCells(reader, number, context) is { Length: > 0 } cells)
                yield return new SheetRow(number, cells);
        }
    }

    /// <summary>Also drops the end-of-file mark of DOS programs.</summary>
    public static string Trim(string cell)
    {
        if (cell is [] or [> ' ' and <= '~', .., > ' ' and <= '~'])
            return cell;
        var trimmed = Characters.Trim(cell.AsSpan().TrimEnd("\u001A\0"));
        return trimmed.Length == cell.Length ? cell : trimmed.ToString();
    }

    private static bool Advance(CsvReader reader, int number, ReadingContext context)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException)
        {
            throw context.RowTooLong("row_runs_on", number);
        }
    }

    private static string[] ReadCells(CsvReader reader, int number, ReadingContext context)
    {
        var quoted = reader.RawRecord.Contains(Quote);
        var count = reader.FieldCount;
        while (count > 0 && reader.GetRawSpan(count - 1) is [] or [Quote, Quote])
            count--;
        if (count > context.Limits.MaxColumns)
            throw context.TooManyColumns(number);

        var cells = new string[count];
        for (var i = 0; i < count; i++)
        {
            var cell = quoted ? ReadQuoted(reader, i, number) : reader.GetString(i);
            if (cell.Length > context.Limits.MaxCellLength)
                throw context.CellTooLong(number);
            cells[i] = SafeCsv.Restore(Trim(cell));
        }
        while (count > 0 && cells[count - 1].Length == 0)
            count--;
        return count == cells.Length ? cells : cells[..count];
    }

    private static string ReadQuoted(CsvReader reader, int index, int number)
    {
        var raw = reader.GetRawSpan(index).Trim(" \t\u001A"u8);
        if (raw is not [Quote, ..])
            return reader.GetString(index);

        var closing = ClosingQuote(raw);
        if (closing == raw.Length - 1)
            return reader.GetString(index);

        // After a line break, a quote with text behind it is no closing quote: it opens a cell in some later row.
        if (closing < 0 || raw.ContainsAny("\r\n"u8))
            throw new UnreadableFileException("unclosed_quote", number);

        // Such as "Ruiz, Ana" <ana@example.org>, where the quotes belong to the text.
        return Encoding.UTF8.GetString(raw);
    }

    private static int ClosingQuote(ReadOnlySpan<byte> raw)
    {
        for (var i = 1; i < raw.Length; i++)
        {
            if (raw[i] == Quote && (++i == raw.Length || raw[i] != Quote))
                return i - 1;
        }
        return -1;
    }
}
