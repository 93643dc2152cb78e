using ExcelDataReader;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Reading;

/// <summary>Finds the sheet that holds the list: the first that looks like one, past cover sheets, hidden sheets and opt-outs.</summary>
internal static class SheetChoice
{
    private const int SampleRows = 500;

    /// <summary>Leaves the reader before that sheet's first row, and returns the names of all sheets.</summary>
    public static string[] MoveToList(IExcelDataReader reader, MailLinks links, ReadingContext context)
    {
        if (reader.ResultsCount < 1)
            throw FileFormats.Unsupported("Strict Open XML");

        var sheets = new List<Sheet>();
        do
        {
            var rows = reader.ResultsCount > 1 && context.Choices.Sheet is null ? Workbook.Rows(reader, links, context) : [];
            sheets.Add(Look(reader, sheets.Count, rows));
        }
        while (reader.NextResult());

        var chosen = context.Choices.Sheet is { } given ? Named(sheets, given) : Best(sheets, context);
        reader.Reset();
        for (var i = 0; i < chosen.Index; i++)
            reader.NextResult();
        return [.. sheets.Select(sheet => sheet.Name)];
    }

    private static Sheet Look(IExcelDataReader reader, int index, IEnumerable<SheetRow> rows)
    {
        var (count, addresses, headed) = (0, 0, false);
        try
        {
            foreach (var row in rows.Take(SampleRows))
            {
                count++;
                if (row.Cells.Any(EmailCell.LooksLikeAddress))
                    addresses++;
                else
                    headed |= addresses == 0 && row.Cells.Any(cell => Heading.Of(cell).IsEmail);
            }
        }
        catch (UnreadableFileException)
        {
            // A limit matters only on the sheet that is imported, where it is met again.
        }

        var isList = addresses > 0 && (headed || addresses * 2 > count);
        var isWanted = reader.VisibleState is not ("hidden" or "veryhidden") && !Heading.Of(reader.Name ?? "").NamesOptOuts;
        return new Sheet(index, reader.Name ?? "", addresses, (isList, isWanted, headed || addresses > 1));
    }

    private static Sheet Best(List<Sheet> sheets, ReadingContext context)
    {
        var best = sheets.MaxBy(sheet => (sheet.Rank, sheet.Rank.IsList ? 0 : sheet.Addresses))!;
        var others = sheets.Where(sheet => sheet != best && sheet.Addresses > 0).Select(sheet => sheet.Name).ToList();
        if (others.Count > 0)
            context.Warn("other_sheets", best.Name, string.Join(", ", others));
        return best;
    }

    private static Sheet Named(List<Sheet> sheets, string given) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(given.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(given, out var number) ? sheets.Find(sheet => sheet.Index == number - 1) : null)
        ?? throw new UnreadableFileException("no_such_sheet", given, string.Join(", ", sheets.Select(sheet => sheet.Name)));

    private sealed record Sheet(int Index, string Name, int Addresses, (bool IsList, bool IsWanted, bool IsClear) Rank);
}
