using MemberValidator.Addresses;
using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports.Running;

/// <summary>A row with what the file alone says about it.</summary>
/// <param name="Source">The row as it was read.</param>
/// <param name="Email">The stored form, if the address is well formed.</param>
/// <param name="IsRepeat">An earlier row has this address.</param>
/// <param name="OptOut">What this row, or any other with its address, says against it.</param>
internal sealed record SortedRow(SheetRow Source, string? Email, bool IsRepeat, OptOut OptOut)
{
    public bool IsCandidate => !IsRepeat && OptOut == OptOut.None;
}

/// <summary>Finds repeats and opt-outs from the file and not from the database, so batches, dry runs and resumed runs all agree.</summary>
internal sealed class RowSorter(Spreadsheet sheet, bool allowUnicodeLocalPart)
{
    /// <summary>The rows after those that are done, which are read only to remember their addresses.</summary>
    public IEnumerable<SortedRow> Rows(int done)
    {
        var seen = new AddressSet(sheet.Survey.Rows);
        foreach (var (index, row) in sheet.Rows.Index())
        {
            var email = AddressParser.Parse(sheet.Layout.EmailIn(row), allowUnicodeLocalPart).Email;
            var isRepeat = email is not null && !seen.Add(email);
            if (index >= done)
                yield return new SortedRow(row, email, isRepeat, email is null ? sheet.Layout.OptOutIn(row) : sheet.Survey.OptOutOf(email));
        }
    }
}
