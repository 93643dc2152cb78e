using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports.Columns;

/// <summary>Finds names by their headings alone: by its values, a town cannot be told from a surname.</summary>
internal static class NameColumns
{
    public static Layout Find(Layout layout, IReadOnlyList<SheetRow> data, ReadingContext context)
    {
        if (layout.Header is not { } header)
            return layout;

        int? Column(Func<Heading, bool> matches)
        {
            var found =
                Enumerable.Range(0, header.Cells.Length).Where(index => index != layout.Email && matches(Heading.Of(header[index])));
            var filled = found.Where(index => data.Any(row => row[index].Length > 0)).ToList();
            if (filled.Count > 1)
                context.Warn("several_name_columns", layout.Label(filled[0]), string.Join(", ", filled.Skip(1).Select(layout.Label)));
            return filled.Concat(found).Cast<int?>().FirstOrDefault();
        }

        var (first, last) = (Column(heading => heading.IsFirstName), Column(heading => heading.IsLastName));
        var (full, bare) = (Column(heading => heading.IsFullName), Column(heading => heading.IsBareName));
        if (bare is not null && (first is null) != (last is null) && !Repeats(data, bare, first ?? last))
            return layout with { FirstName = first ?? bare, LastName = last ?? bare, FullName = full };
        return layout with { FirstName = first, LastName = last, FullName = full ?? bare };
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
