using System.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>A sheet as its format's reader hands it over. Its rows can be read once, before the next sheet is asked for.</summary>
internal sealed record Sheet(string? Name, IEnumerable<SheetRow> Rows, bool IsHidden = false);

/// <summary>
/// Copies sheets to a scratch file, which is many times cheaper to read again than a workbook, and lets go of the shared strings
/// before the import starts.
/// </summary>
internal static class SheetCopies
{
    private const int MostSheets = 1_000;

    // Room for the titles and the header, which the limit on rows does not count.
    private const int RowsAboveTheList = 1_000;

    public static List<Table> Make(string format, IEnumerable<Sheet> sheets, Stream scratch, ReadingContext context)
    {
        var tables = new List<Table>();
        using var writer = new BinaryWriter(scratch, new UTF8Encoding(), leaveOpen: true);
        foreach (var sheet in sheets)
        {
            if (tables.Count == MostSheets)
                throw new UnreadableFileException("too_many_sheets", Notice.Count(MostSheets));
            var start = scratch.Position;
            var fault = Write(sheet.Rows, writer, context);
            if (scratch.Position > context.Limits.MaxUnzippedBytes)
                throw context.UnzipsTooLarge();
            tables.Add(new Table(new FileDialect(format), Read(scratch, start, scratch.Position, fault, context))
            {
                Names = sheet.Name is null ? [] : [sheet.Name],
                IsHidden = sheet.IsHidden,
            });
        }
        return tables.Count > 0 ? tables : throw new UnreadableFileException("empty");
    }

    /// <summary>Returns the limit that the sheet broke, which matters only if that sheet turns out to be needed.</summary>
    private static UnreadableFileException? Write(IEnumerable<SheetRow> rows, BinaryWriter writer, ReadingContext context)
    {
        try
        {
            var (count, scratch) = (0L, writer.BaseStream);
            foreach (var row in rows.Where(row => row.Cells.Length > 0).TakeWhile(_ => scratch.Position <= context.Limits.MaxUnzippedBytes))
            {
                if (++count > (long)context.Limits.MaxRows + RowsAboveTheList)
                    return context.TooManyRows();
                writer.Write(row.Number);
                writer.Write7BitEncodedInt(row.Cells.Length);
                Array.ForEach(row.Cells, writer.Write);
            }
            return null;
        }
        catch (UnreadableFileException fault)
        {
            return fault;
        }
    }

    private static IEnumerable<SheetRow> Read(Stream scratch, long start, long end, UnreadableFileException? fault, ReadingContext context)
    {
        scratch.Position = start;
        using var reader = new BinaryReader(scratch, Encoding.UTF8, leaveOpen: true);
        while (scratch.Position < end)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var row = new SheetRow(reader.ReadInt32(), new string[reader.Read7BitEncodedInt()]);
            for (var column = 0; column < row.Cells.Length; column++)
                row.Cells[column] = reader.ReadString();
            yield return row;
        }
        if (fault is not null)
            throw fault;
    }
}
