using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports.Columns;

/// <summary>Where a table keeps what. Columns are indexes from 0.</summary>
internal sealed record Layout(SheetRow? Header, int FirstDataRow, int Email)
{
    public int? FirstName { get; init; }

    public int? LastName { get; init; }

    public int? FullName { get; init; }

    /// <summary>The column that the caller chose as the only one that says who is subscribed.</summary>
    public int? Status { get; init; }

    /// <summary>A row with an @ in the email column is data wherever it stands.</summary>
    public bool IsData(SheetRow row) => row.Number >= FirstDataRow || row[Email].Contains('@');

    /// <summary>The column's heading, or its letter if it has none.</summary>
    public string Label(int column) => Header?[column] is { Length: > 0 } heading ? heading : ColumnLetters.Of(column);

    public string EmailIn(SheetRow row) => EmailCell.Unwrap(row[Email]);

    public PersonName NameIn(SheetRow row)
    {
        var name = new PersonName(PersonName.Clean(row[FirstName]), PersonName.Clean(row[LastName]));
        if (name == default)
            return PersonName.Split(row[FullName]) is var split && split != default ? split : PersonName.Beside(row[Email]);
        if (FullName is null || (FirstName is not null && LastName is not null))
            return name;
        var whole = PersonName.Split(row[FullName]);
        return new(name.First ?? whole.First, name.Last ?? whole.Last);
    }

    public bool HoldsName(int column) => column == FirstName || column == LastName || column == FullName;
}
