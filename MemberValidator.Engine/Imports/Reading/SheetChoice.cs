using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Consent;

namespace MemberValidator.Imports.Reading;

/// <summary>Which of a book's tables is the list: the first that looks like one, past cover sheets, hidden sheets and leavers.</summary>
/// <param name="List">The table to import.</param>
/// <param name="Others">The other tables that hold addresses.</param>
internal sealed record SheetChoice(Table List, IReadOnlyList<Table> Others)
{
    private const int SampleRows = 500;

    public static SheetChoice Make(IReadOnlyList<Table> tables, ImportChoices choices)
    {
        if (tables is [{ Names: [] } only])
            return new(only, []);

        var looks = tables.Select(Look).ToList();
        (bool, bool, bool, bool, int) Rank(Looks look) =>
            (look.IsList, look.HoldsLeavers == choices.EveryoneLeft, !look.Table.IsHidden, look.IsClear, look.IsList ? 0 : look.Addresses);

        var list = choices.Sheet is { } given ? Named(tables, given) : looks.MaxBy(Rank)!.Table;
        return new(list, [.. looks.Where(look => look.Addresses > 0 && !ReferenceEquals(look.Table, list)).Select(look => look.Table)]);
    }

    private static Looks Look(Table table)
    {
        var (count, addresses, headed) = (0, 0, false);
        var holdsLeavers = table.Names.Any(name => Labels.Read(name) != ConsentReading.Subscribed);
        try
        {
            foreach (var row in table.Rows.Take(SampleRows))
            {
                count++;
                if (row.Cells.Any(EmailCell.LooksLikeAddress))
                {
                    addresses++;
                }
                else if (addresses == 0)
                {
                    headed |= row.Cells.Any(cell => Heading.Of(cell).IsEmail);
                    holdsLeavers |= row.Filled == 1 && Labels.Read(row.Cells[^1]) > ConsentReading.Unclear;
                }
            }
        }
        catch (UnreadableFileException)
        {
            // A limit matters only on a table that is needed, where it is met again. One of leavers is needed.
            addresses += holdsLeavers ? 1 : 0;
        }
        return new(table, addresses, addresses > 0 && (headed || addresses * 2 > count), holdsLeavers, headed || addresses > 1);
    }

    private static Table Named(IReadOnlyList<Table> tables, string given) =>
        tables.FirstOrDefault(table => table.Name.Trim().Equals(given.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(given, out var number) ? tables.ElementAtOrDefault(number - 1) : null)
        ?? throw new UnreadableFileException("no_such_sheet", given, string.Join(", ", tables.Select(table => table.Name)));

    private sealed record Looks(Table Table, int Addresses, bool IsList, bool HoldsLeavers, bool IsClear);
}
