using System.Text;
using FolkerKinzel.VCards;
using FolkerKinzel.VCards.Enums;

namespace MemberValidator.Imports.Reading;

/// <summary>Reads an address book's vCards as a sheet with a row for each card, numbered from 1.</summary>
internal static class VCardRows
{
    // Version 2.1 lets a card hold that of an assistant.
    private const int MostDepth = 3;

    private static readonly SheetRow Header = new(0, ["Email", "First name", "Last name", "Full name", "Other emails", "Notes", "Groups"]);

    public static IEnumerable<Sheet> Read(TextFile file, ReadingContext context) => [new Sheet(null, Rows(file, context).Prepend(Header))];

    private static IEnumerable<SheetRow> Rows(TextFile file, ReadingContext context)
    {
        var row = new RowBuilder(context);
        foreach (var text in Cards(file, context))
        {
            row.Number++;
            foreach (var (column, cell) in Cells(Vcf.Parse(text)[0]).Index())
                row.Set(column, cell ?? "");
            yield return row.Take();
        }
    }

    private static string?[] Cells(VCard card)
    {
        var emails = (card.EMails ?? []).Where(email => email is { IsEmpty: false }).OrderBy(email => email!.Parameters.Preference)
            .Select(email => email!.Value).ToList();
        var name = card.NameViews?.FirstOrDefault()?.Value;
        var shown = card.DisplayNames?.FirstOrDefault()?.Value;
        var isCompany = card.Kind?.Value == Kind.Organization || shown == card.Organizations?.FirstOrDefault()?.Value.Name;
        return
        [
            emails.FirstOrDefault(), string.Join(' ', name?.Given ?? []), string.Join(' ', name?.Surnames ?? []), isCompany ? null : shown,
            string.Join(", ", emails.Skip(1)), string.Join(' ', card.Notes?.Select(note => note?.Value) ?? []),
            string.Join(", ", card.Categories?.SelectMany(groups => groups?.Value ?? []) ?? []),
        ];
    }

    /// <summary>The library is handed one card at a time, so that the limit on a row bounds its memory.</summary>
    private static IEnumerable<string> Cards(TextFile file, ReadingContext context)
    {
        using var reader = file.Read();
        var (card, count, depth, lineStart) = (new StringBuilder(), 0, 0, 0);
        for (var c = 0; c >= 0;)
        {
            if ((c = reader.Read()) is not (-1 or '\r' or '\n'))
            {
                if (card.Append((char)c).Length > context.Limits.MaxRowBytes)
                    throw context.RowTooLong("row_too_long", count + 1);
                continue;
            }
            if (card.Length == lineStart)
                continue;

            var line = card.ToString(lineStart, card.Length - lineStart).TrimEnd().TrimStart('\uFEFF').ToUpperInvariant();
            depth += line switch { "BEGIN:VCARD" => 1, "END:VCARD" => -1, _ => 0 };
            if (depth is < 0 or > MostDepth)
                throw new FormatException();
            card.Append("\r\n");
            if (depth == 0 && line == "END:VCARD" && ++count > 0)
                yield return card.ToString().TrimStart('\uFEFF');
            lineStart = depth == 0 ? card.Clear().Length : card.Length;
        }
        if (depth > 0)
            throw new FormatException();
    }
}
