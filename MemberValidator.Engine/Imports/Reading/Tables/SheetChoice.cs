using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Consent;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// Which of an upload's tables is the list: the first that looks like one, skipping cover sheets, hidden sheets and sheets of people who
/// left.
/// </summary>
/// <param name="List">The table to import.</param>
/// <param name="Others">The other tables that hold addresses.</param>
internal sealed record SheetChoice(Table List, IReadOnlyList<Table> Others)
{
    private const int SampleRows = 500;

    public static SheetChoice Make(IReadOnlyList<Table> tables, ImportChoices choices)
    {
        if (tables is [{ Names: [] } only])
            return new(only, []);

        var samples = tables.Select(SampleOf).ToList();
        (bool, bool, bool, bool, int) Rank(TableSample sample) =>
            (sample.IsList, sample.HoldsLeavers == choices.EveryoneLeft, !sample.Table.IsHidden, sample.IsClear,
                sample.IsList ? 0 : sample.Addresses);

        var list = choices.Sheet is { } given ? Named(tables, given) : samples.MaxBy(Rank)!.Table;
        var others = samples.Where(sample => sample.Addresses > 0 && !ReferenceEquals(sample.Table, list));
        return new(list, [.. others.Select(sample => sample.Table)]);
    }

    private static TableSample SampleOf(Table table)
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
            // This table breaks a limit. That is an error only if the table is used, and it is thrown again then. A table of people who
            // left must never be skipped, so it is counted as having addresses.
            addresses += holdsLeavers ? 1 : 0;
        }
        return new(table, addresses, addresses > 0 && (headed || addresses * 2 > count), holdsLeavers, headed || addresses > 1);
    }

    private static Table Named(IReadOnlyList<Table> tables, string given) =>
        tables.FirstOrDefault(table => table.Name.Trim().Equals(given.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(given, out var number) ? tables.ElementAtOrDefault(number - 1) : null)
        ?? throw new UnreadableFileException("no_such_sheet", given, string.Join(", ", tables.Select(table => table.Name)));

    private sealed record TableSample(Table Table, int Addresses, bool IsList, bool HoldsLeavers, bool IsClear);
}
