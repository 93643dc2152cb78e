using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports.Columns;

/// <summary>Finds names by their headings: by its values, a town cannot be told from a surname.</summary>
internal static class NameColumns
{
    public static Layout Find(Layout layout, IReadOnlyList<SheetRow> data, ReadingContext context)
    {
        if (layout.Header is not { } header)
            return layout with { FullName = NamedLikeTheAddresses(layout, data) };

        int? Column(Func<Heading, bool> matches)
        {
            var found = Enumerable.Range(0, header.Cells.Length).Where(index => index != layout.Email && matches(Heading.Of(header[index])))
                .OrderBy(index => Heading.Of(header[index]).Distance).ToList();

            // In a shop's export, "Name" is the order's number.
            var filled = found.FindAll(index => data.Any(row => PersonName.Clean(row[index]) is not null));
            if (filled.Count > 1)
                context.Warn("several_name_columns", layout.Label(filled[0]), string.Join(", ", filled.Skip(1).Select(layout.Label)));
            return filled.Concat(found).Cast<int?>().FirstOrDefault();
        }

        var (first, last) = (Column(heading => heading.IsFirstName), Column(heading => heading.IsLastName));
        var (full, bare) = (Column(heading => heading.IsFullName), Column(heading => heading.IsBareName));
        if (last is not null && Heading.Of(header[last]).Folded.StartsWith("soyad", StringComparison.Ordinal))
            first ??= Column(heading => heading.IsTurkishFirstName);
        if (bare is not null && (first is null) != (last is null) && !Repeats(data, bare, first ?? last))
            return layout with { FirstName = first ?? bare, LastName = last ?? bare, FullName = full };
        return layout with { FirstName = first, LastName = last, FullName = full ?? bare };
    }

    /// <summary>With no header: the only other column, if its words turn up in the addresses, as "Ana Ruiz" does in ana@.</summary>
    private static int? NamedLikeTheAddresses(Layout layout, IReadOnlyList<SheetRow> data)
    {
        var other = 1 - layout.Email;
        bool NameMatches(SheetRow row) => ListItem.IsName(row[other]) && ListItem.NameAppearsIn(row[other], row[layout.Email]);

        return data.All(row => row.Cells.Length <= 2)
            && data.Count(NameMatches) * 2 >= Math.Max(1, data.Count(row => row[other].Length > 0))
            ? other
            : null;
    }

    /// <summary>Whether "Name" holds the whole name, of which the other column is a part.</summary>
    private static bool Repeats(IReadOnlyList<SheetRow> data, int? whole, int? part)
    {
        var both = data.Where(row => row[whole].Length > 0 && row[part].Length > 0).ToList();
        return both.Count == 0
            || both.Count(
                row => row[whole].Contains(' ') && row[whole].Contains(row[part], StringComparison.OrdinalIgnoreCase)) * 2 > both.Count;
    }
}
