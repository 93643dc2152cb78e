using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports.Columns;

/// <summary>Tells the header from the titles above it and the data below it.</summary>
internal static class HeaderRow
{
    // A title may hold an address or two, such as that of whoever made the export.
    private const int MostAddressesAbove = 2;

    /// <summary>The row with the most headings that we know, or that the caller named.</summary>
    public static SheetRow? FindKnown(IReadOnlyList<SheetRow> sample, string? givenEmailHeading)
    {
        var (best, bestScore, addresses) = ((SheetRow?)null, (Known: 0, Filled: int.MaxValue), 0);
        foreach (var row in sample)
        {
            if (row.Cells.Any(EmailCell.LooksLikeAddress))
            {
                if (best is not null || ++addresses > MostAddressesAbove)
                    break;
                continue;
            }

            var headings = row.Cells.Select(Heading.Of).ToList();
            var named = row.Cells.Any(cell => cell.Equals(givenEmailHeading, StringComparison.OrdinalIgnoreCase));
            if (addresses > 0 && !named && !(headings.Any(heading => heading.IsEmail) && row.Filled > 1))
                continue;
            var score = (row.Cells.Zip(headings, Weight).Sum() + (named ? 3 : 0), row.Filled);
            if (score.CompareTo(bestScore) > 0 && !IsTitle(row, headings, sample, named))
                (best, bestScore) = (row, score);
        }
        return best;
    }

    /// <summary>With no known heading: the last row above the data, if it has words in the email column and is not a lone title.</summary>
    public static (SheetRow? Header, int FirstDataRow) Guess(IReadOnlyList<SheetRow> sample, int email)
    {
        var above = sample.TakeWhile(row => !IsData(row, email)).ToList();
        var first = above.Count < sample.Count ? sample[above.Count] : sample[0];

        // Of rows as wide as the data only the first can be the header; the others are people without an address.
        var header =
            above.Where(row => row[email].Length > 0 && row.Filled >= Math.Min(2, first.Filled)).Cast<SheetRow?>().FirstOrDefault();
        return header is { } found ? (found, found.Number + 1) : (null, first.Number);
    }

    private static bool IsData(SheetRow row, int email) =>
        row[email].Contains('@') || EmailCell.LooksMistyped(row[email]) || (row[email].Length == 0 && row.Filled > 1);

    private static int Weight(string cell, Heading heading) =>
        heading.IsEmail ? 3 : heading.IsName ? 2 : heading.MentionsEmail && !EmailCell.LooksMistyped(cell) ? 1 : 0;

    // A lone cell such as "Email list" above several columns is a title, although it mentions email.
    private static bool IsTitle(SheetRow row, List<Heading> headings, IReadOnlyList<SheetRow> sample, bool named) =>
        row.Filled == 1 && !named && !headings.Any(heading => heading.IsEmail || heading.IsName) && sample[^1].Filled > 1;
}
