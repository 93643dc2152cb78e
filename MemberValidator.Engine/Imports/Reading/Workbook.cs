using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Opens .xlsx and .xls. The chosen sheet is copied to a scratch file as CSV, which is many times cheaper to read twice,
/// and lets go of the shared strings before the import starts.
/// </summary>
internal static class Workbook
{
    private const int MostRowsInExcel = 1 << 20;
    private const long MostCellsVisited = 2_000_000_000;

    // ExcelDataReader looks code pages up by number.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Table Open(Stream file, string format, ReadingContext context)
    {
        var scratch = ScratchFile.Create();
        try
        {
            var dialect = Copy(file, format, scratch, context);
            return new Table(dialect, DelimitedRows.Read(() => TextFile.Read(scratch, Encoding.UTF8, 0), ',', context), scratch);
        }
        catch (Exception error)
        {
            scratch.Dispose();
            if (error is UnreadableFileException or OperationCanceledException or OutOfMemoryException || ScratchFile.IsDiskFull(error))
                throw;

            // The library answers a damaged file with whatever exception it runs into.
            throw new UnreadableFileException(error is InvalidPasswordException ? "password" : "damaged_workbook");
        }
    }

    /// <summary>The rows of the reader's current sheet.</summary>
    public static IEnumerable<SheetRow> Rows(IExcelDataReader reader, MailLinks links, ReadingContext context)
    {
        // Formatting alone can make a sheet look this large, but then there is no end to reading it either.
        if (reader.RowCount > Math.Max(context.Limits.MaxRows + 1L, MostRowsInExcel))
            throw context.TooManyRows();
        if (reader.FieldCount > context.Limits.MaxColumns && (long)reader.FieldCount * reader.RowCount > MostCellsVisited)
            throw context.TooManyColumns(1);

        var sheetLinks = links.In(reader.Name);
        for (var number = 1; reader.Read(); number++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var count = reader.FieldCount;
            while (count > 0 && reader.GetValue(count - 1) is null or "")
                count--;
            if (count > context.Limits.MaxColumns)
                throw context.TooManyColumns(number);

            var cells = new string[count];
            for (var i = 0; i < count; i++)
            {
                var text = TextOf(reader.GetValue(i));
                if (text.Length > context.Limits.MaxCellLength)
                    throw context.CellTooLong(number);
                text = DelimitedRows.Trim(text);
                cells[i] = sheetLinks.TryGetValue((number, i), out var address) && !text.Contains('@') ? $"{text} <{address}>" : text;
            }
            if (count > 0)
                yield return new SheetRow(number, cells);
        }
    }

    private static FileDialect Copy(Stream file, string format, Stream scratch, ReadingContext context)
    {
        var links = format == FileFormats.Xlsx ? WorkbookPackage.Check(file, context) : MailLinks.None;
        using var reader = ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
        var sheets = SheetChoice.MoveToList(reader, links, context);

        using var writer = new StreamWriter(scratch, Encoding.UTF8, 64 * 1024, leaveOpen: true);
        var written = 0;
        foreach (var row in Rows(reader, links, context))
        {
            while (++written < row.Number)
                writer.Write("\r\n");
            SafeCsv.WritePlainRow(writer, row.Cells);
            if (scratch.Position > context.Limits.MaxUnzippedBytes)
                throw context.UnzipsTooLarge();
        }
        return new FileDialect(format) { Sheet = reader.Name, Sheets = sheets };
    }

    private static string TextOf(object? value) => value switch
    {
        null => "",
        string text => text,
        bool flag => flag ? "TRUE" : "FALSE",
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
